import { asOriginal } from '../colour/chroma';
import { formOf } from '../stages/flow';
import type { Link, Lowering } from '../stages/link';
import { reader } from '../formats/access';
import { formatOf } from '../picture/formats';
import type { Picture } from '../picture/picture';
import type { Store } from '../stages/stage';

export interface SourceLink extends Link {
  readonly kind: 'source';
  readonly store: Store & { readonly name: string };
}

export function sourceLink(name: string, picture: Picture): SourceLink {
  const { format, width, height } = picture;
  return { kind: 'source', picture, store: { name, format: formatOf(format), width, height } };
}

export const lowerSource: Lowering<SourceLink> = ({ picture, store }) => {
  const form = formOf(picture);
  const { width, height, format } = store;
  const { hasAlpha, depth } = format;
  return asOriginal({
    stage: reader(store, form),
    form,
    width,
    height,
    hasAlpha,
    unbounded: depth === 32,
    isCheap: true,
  });
};

const isLink = (value: unknown): value is Link =>
  typeof value === 'object' && value !== null && 'picture' in value;

/** A link and all that it is made from. */
export function linksOf(last: Link): Link[] {
  const links = new Set([last]);
  for (const link of links) {
    const members = Object.values(link).flatMap((value: unknown) =>
      value instanceof Map ? [...(value as Map<string, unknown>).values()] : [value],
    );
    for (const member of members) if (isLink(member)) links.add(member);
  }
  return [...links];
}

export const sourcesOf = (last: Link): SourceLink[] =>
  linksOf(last).filter((link): link is SourceLink => link.kind === 'source');
