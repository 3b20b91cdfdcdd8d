// Compiled, never run: what programs written for 1.4 do.
import { clContext, getPlatformInfo } from 'nodencl';
import type {
  BufDir,
  BufSVMType,
  CommandQueues,
  ContextBuffer,
  ImageDims,
  KernelParams,
  OpenCLBuffer,
  OpenCLDevice,
  OpenCLPlatform,
  OpenCLProgram,
  RunTimings,
} from 'nodencl';

export async function asWrittenForVersion1(
  source: string,
  dir: BufDir,
  type: BufSVMType,
  dims?: ImageDims,
): Promise<unknown[]> {
  const platforms: OpenCLPlatform[] = getPlatformInfo();
  const devices: OpenCLDevice[] = platforms.flatMap((platform) => platform.devices);
  const context = new clContext({ platformIndex: 0, deviceIndex: 0, overlapping: true }, console);
  const queue: CommandQueues = context.queue;
  const program: OpenCLProgram = await context.createProgram(source, {
    name: 'k',
    globalWorkItems: Uint32Array.of(1),
    workItemsPerGroup: 0,
  });
  const buffer: OpenCLBuffer = await context.createBuffer(16, dir, type, dims, 'owner', 'id');
  const plain: Buffer = buffer;
  const pooled: readonly ContextBuffer[] = context.buffers;
  const params: KernelParams = { anything: buffer };
  await buffer.hostAccess('writeonly', queue.load, plain);
  await buffer.hostAccess('writeonly', plain);
  buffer.timestamp = 1;
  const timings: RunTimings = await context.runProgram(program, params, queue.process);
  const checked: OpenCLBuffer = await context.checkAlloc(() => context.createBuffer(16, dir, type));
  const next: number = context.bufIndex;
  context.checkContext();
  setInterval(context.logBuffers, 1000);
  await context.close(() => undefined);
  return [devices, checked, next, pooled, timings, buffer.as(Float32Array).fill(1)];
}
