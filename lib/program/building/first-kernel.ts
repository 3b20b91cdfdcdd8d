import { blankComments } from '../../base/source-text';
import { type Built, withVariant } from '../probing/variants';

/** Drivers list kernels in any order. */
export async function findFirstKernel(built: Built): Promise<string> {
  const names = built.program.kernels.map(({ name }) => name);
  if (names.length === 1) return names[0]!;

  const [, before = '', name = ''] =
    /^([^]*?)\b(?:__)?kernel\s+void\s+(\w+)\s*\([^;{]*\{/.exec(blankComments(built.text)) ?? [];
  if (names.includes(name) && !/kernel|#\s*(if|include)|\\\n|#[^\n]*$/.test(before)) return name;

  // The preprocessor has a say, so let it number each kernel as it goes by.
  const renames = names.map(
    (each) => `#define ${each}(...) NODENCL_NUMBER(${each}_, __COUNTER__)(__VA_ARGS__)`,
  );
  const text = [
    '#define NODENCL_JOIN(a, b) a##b',
    '#define NODENCL_NUMBER(a, b) NODENCL_JOIN(a, b)',
    ...renames,
    built.text,
  ].join('\n');
  const first = await withVariant(built, text, ({ kernels }) => {
    const numbered = kernels.map((kernel) => /^(.*)_(\d+)$/.exec(kernel.name) ?? []);
    return numbered.sort((one, other) => Number(one[2]) - Number(other[2]))[0]?.[1];
  });
  return first !== undefined && names.includes(first) ? first : names[0]!;
}
