import type { LibraryCore } from '../../library/library-core.js';

/** The name of the records that hold rejections. This file is apart from them, as planning a move reads it too. */
export const REJECTED = 'tidy-rejected';

interface RejectedValue {
  item: number;
  links?: { kind: string }[];
  from?: unknown;
}

/** By track: the values that look garbled, and that the user does not want mended. */
export function textsMeantAsTheyAre(library: LibraryCore): Map<number, unknown[]> {
  const meant = new Map<number, unknown[]>();
  for (const [, { item, links, from }] of library.records<RejectedValue>(REJECTED).entries()) {
    if (links?.some(({ kind }) => kind === 'encoding')) meant.set(item, [...(meant.get(item) ?? []), from]);
  }
  return meant;
}
