// SPIR-V written out by the numbers of its specification, so that no compiler is needed.
function wordsOf(operand) {
  if (typeof operand === 'number') return [operand];
  const bytes = Buffer.alloc(4 * Math.floor(operand.length / 4) + 4);
  bytes.write(operand);
  return [...new Uint32Array(bytes.buffer)];
}

/** Kernel `add` of kernels.js, with or without the names of its parameters. */
function addModule({ isNamed = true, version = 0x10000, addressing = 2, model = 6 } = {}) {
  const [VOID, UINT, ULONG, IDS, TO_IDS, TO_UINT, SIGNATURE, GLOBAL_ID] = [1, 2, 3, 4, 5, 6, 7, 8];
  const [ADD, INPUT, OUTPUT, AMOUNT, LABEL, ID, I, FROM, TO, VALUE, SUM] = [
    9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19,
  ];
  const names = Object.entries(isNamed ? { input: INPUT, output: OUTPUT, amount: AMOUNT } : {});
  const instructions = [
    ...[4, 5, 6, 11].map((each) => [17, each]), // Capabilities: Addresses, Linkage, Kernel, Int64
    [14, addressing, 2], // MemoryModel OpenCL
    [15, model, ADD, 'add', GLOBAL_ID], // EntryPoint
    [3, 3, 102000], // Source OpenCL C 1.2
    ...names.map(([name, id]) => [5, id, name]), // Name
    [71, GLOBAL_ID, 11, 28], // Decorate BuiltIn GlobalInvocationId
    [71, GLOBAL_ID, 22], // Decorate Constant
    [71, GLOBAL_ID, 41, '__spirv_BuiltInGlobalInvocationId', 1], // Decorate LinkageAttributes Import
    [71, INPUT, 38, 6], // Decorate FuncParamAttr NoWrite
    [19, VOID],
    [21, UINT, 32, 0],
    [21, ULONG, 64, 0],
    [23, IDS, ULONG, 3],
    [32, TO_IDS, 1, IDS], // TypePointer Input
    [32, TO_UINT, 5, UINT], // TypePointer CrossWorkgroup
    [33, SIGNATURE, VOID, TO_UINT, TO_UINT, UINT],
    [59, TO_IDS, GLOBAL_ID, 1], // Variable
    [54, VOID, ADD, 0, SIGNATURE], // Function
    [55, TO_UINT, INPUT],
    [55, TO_UINT, OUTPUT],
    [55, UINT, AMOUNT],
    [248, LABEL],
    [61, IDS, ID, GLOBAL_ID], // Load
    [81, ULONG, I, ID, 0], // CompositeExtract
    [70, TO_UINT, FROM, INPUT, I], // InBoundsPtrAccessChain
    [70, TO_UINT, TO, OUTPUT, I],
    [61, UINT, VALUE, FROM],
    [128, UINT, SUM, VALUE, AMOUNT], // IAdd
    [62, TO, SUM], // Store
    [253], // Return
    [56], // FunctionEnd
  ].flatMap(([op, ...operands]) => {
    const words = operands.flatMap(wordsOf);
    return [((words.length + 1) << 16) | op, ...words];
  });
  return Uint32Array.of(0x07230203, version, 0, SUM + 1, 0, ...instructions);
}

module.exports = { addModule };
