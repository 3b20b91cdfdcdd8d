// What a step is, as plain data, and what it may ask of the planner.
import type { Format } from '../picture/formats';
import type { Picture } from '../picture/picture';
import type { Flow, Form } from './flow';
import type { Pass } from './stage';

/** One step of a chain. Each kind adds its options, and the links that it follows. */
export interface Link {
  readonly kind: string;
  /** The picture after the step. */
  readonly picture: Picture;
  /** The files that the step read for itself. */
  readonly files?: readonly string[];
  readonly warnings?: readonly string[];
  /** Values that `run` takes for it, and that it may have no use for. */
  readonly spareValues?: readonly string[];
}

/** How an intermediate differs from the usual, which is whole planes of floats. */
export interface Storing extends Pick<Pass, 'rows'> {
  readonly format?: Format;
}

export interface Planning {
  /** The link's picture, in whatever form costs least. `wanted` is the one that it will be put in. */
  lower(link: Link, wanted?: Form): Flow;
  /** The flow in the form, except that chroma is left at 4:2:2 where it has to be filtered to 4:2:0. */
  convert(flow: Flow, form: Form): Flow;
  /** The flow in exactly that form, which for 4:2:0 may take a pass of its own. */
  convertExactly(flow: Flow, form: Form): Flow;
  /** Ends a pass with the flow, and reads it back in the next. */
  store(flow: Flow, storing?: Storing): Flow;
  /** The flows, with the largest stored until all fit into one kernel. */
  fit<Flows extends Flow[]>(...flows: Flows): Flows;
}

/** Turns one kind of link into stages. */
export type Lowering<Kind extends Link> = (link: Kind, planning: Planning, wanted?: Form) => Flow;
