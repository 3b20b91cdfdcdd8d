// How steps take the pictures that they work on.
import { OpenCLError } from '../../index';
import { checkOneOf } from '../../base/options';
import { formOf, pixelForm, signalForm, type Domain, type Flow, type Form } from '../stages/flow';
import type { Link, Planning } from '../stages/link';

export const checkDomain = (value: unknown): Domain =>
  checkOneOf<Domain>('in', ['signal', 'light'], value);

/** A link's picture as straight R, G and B at every pixel. */
export function lowerToPixels(link: Link, planning: Planning, domain: Domain): Flow {
  const flow = planning.lower(link, pixelForm(formOf(link.picture), domain));
  return planning.convert(flow, pixelForm(flow.form, domain));
}

/** A link's picture in the form for moving or blending it. */
export function lowerToSignal(link: Link, planning: Planning, wanted?: Form): Flow {
  const flow = planning.lower(link, wanted);
  return planning.convert(flow, signalForm(flow, link.picture, wanted));
}

export function checkSameSize(parameter: string, input: Link, other: Link): void {
  const [expected, given] = [input, other].map(
    ({ picture }) => `${picture.width}x${picture.height}`,
  );
  if (given !== expected)
    throw OpenCLError.invalidArgument(parameter, `a picture of the same size, ${expected}`, given);
}

/** The flow as a filter can call it for each of its taps. */
export const madeCheap = (flow: Flow, planning: Planning): Flow =>
  flow.isCheap ? flow : planning.store(flow);
