import { clContext, OpenCLError } from '../../index';
import { checkLanes } from './build';
import { planFor } from './narrow';
import type { Plan } from './planner';
import { Runner } from './runner';

export function checkContext(context: unknown): clContext {
  if (context instanceof clContext) return context;
  throw OpenCLError.invalidArgument('context', 'a clContext', context);
}

/** `subject` is what errors call the argument of `run`. */
export async function buildPlan(
  context: clContext,
  plan: Plan,
  vectorWidth: unknown,
  subject: string,
): Promise<Runner> {
  await context.initialise();
  const lanes = checkLanes(vectorWidth, context.device);
  const runner = new Runner(context, planFor(plan, lanes), subject);
  await runner.build(lanes);
  return runner;
}
