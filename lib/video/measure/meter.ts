import { OpenCLError, type clContext } from '../../index';
import { print } from '../../base/logger';
import { checkObject } from '../../base/options';
import { isRecord } from '../../base/validate';
import { buildPlan, checkContext } from '../compile/compile';
import { describePlan } from '../compile/planner';
import { planEffect } from '../effect';
import { PICTURE_KEYS } from '../picture/picture';
import type { Link } from '../stages/link';
import { linksOf } from '../steps/source';
import { planMeter } from './plan';
import { readCounts } from './reading';
import { checkRequest, layOutTables, MEASURES } from './request';
import type { Meter } from './types';

const OUTPUT_KEYS = [...PICTURE_KEYS, 'dither', 'vectorWidth'] as const;
/** Drivers keep a little local memory for themselves. */
const SPARE_LOCAL_BYTES = 1024;
/** Local tables limit how many groups a GPU runs at once, so small ones would leave it idle. */
const GOOD_GROUP = 128;
const SAFE_GROUP = 32;

export async function compileMeter<Values, Result>(
  context: clContext,
  last: Link,
  options: unknown,
): Promise<Meter<Values, Result>> {
  checkContext(context);
  const given = checkObject('options', [...MEASURES, ...OUTPUT_KEYS], options);
  const effect = planEffect(last, Object.fromEntries(OUTPUT_KEYS.map((key) => [key, given[key]])));
  const request = checkRequest(given, effect.output);
  for (const warning of new Set(linksOf(last).flatMap((link) => link.warnings ?? [])))
    print(context.logger, 'warn', warning);
  await context.initialise();
  const tables = layOutTables(request, context.device.localMemSize - SPARE_LOCAL_BYTES);
  const build = async (group: number) => {
    const plan = planMeter(last, effect.plan, request, tables, group);
    return { plan, runner: await buildPlan(context, plan, effect.vectorWidth, 'values') };
  };
  // Only a built kernel tells how large its groups may be.
  const { plan, runner } = await build(GOOD_GROUP).catch((error: OpenCLError) => {
    if (error.parameter !== 'workItemsPerGroup') throw error;
    return build(SAFE_GROUP);
  });
  const dispose = (): void => runner.dispose();
  return {
    sources: effect.sources,
    parameters: runner.parameters,
    picture: effect.output,
    passes: describePlan(plan),
    async run(values, queue) {
      if (!isRecord(values))
        throw OpenCLError.invalidArgument('values', 'an object of frames and values', values);
      // Each run has counts of its own, which its reading keeps.
      const counts = new Uint32Array(tables.words);
      await runner.run({ ...values, output: new Uint8Array(counts.buffer) }, queue);
      return readCounts(counts, request, tables) as Result;
    },
    dispose,
    [Symbol.dispose]: dispose,
  };
}
