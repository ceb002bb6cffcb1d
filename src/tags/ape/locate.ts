import { msg } from '../../i18n/message.js';
import { hasMark, readLE } from '../binary/bytes.js';
import type { Source, Span } from '../binary/source.js';
import { TagError } from '../errors.js';
import { findId3v1 } from '../id3/version-1.js';

export const APE_MARK = 'APETAGEX';
export const FOOTER = 32;
export const HAS_HEADER = 0x80000000;

/** With no tag, the empty span where one belongs: at the end, but before an ID3v1 tag. */
export interface ApeLocation extends Span {
  items: Span;
  count: number;
  id3v1: Uint8Array | undefined;
  flaw?: TagError;
}

export async function locateApe(source: Source, notBefore: number): Promise<ApeLocation> {
  // One read serves the footer, an ID3v1 tag and most tags whole.
  await source.tail();
  const footerBefore = async (end: number): Promise<Uint8Array | undefined> => {
    const footer = end - FOOTER >= notBefore ? await source.read(end - FOOTER, FOOTER) : undefined;
    return footer && hasMark(footer, APE_MARK) ? footer : undefined;
  };
  const id3v1 = (await footerBefore(source.size)) ? undefined : await findId3v1(source, notBefore);
  const end = source.size - (id3v1?.length ?? 0);
  const none = { start: end, end, items: { start: end, end }, count: 0, id3v1 };
  const footer = await footerBefore(end);
  if (!footer) return none;
  const items = { start: end - readLE(footer, 12, 4), end: end - FOOTER };
  if (items.start < notBefore || items.start > items.end) {
    return { ...none, flaw: new TagError(msg('damaged', 'its APE tag has an impossible size')) };
  }
  const hasHeader = readLE(footer, 20, 4) >= HAS_HEADER && (await footerBefore(items.start));
  return { start: items.start - (hasHeader ? FOOTER : 0), end, items, count: readLE(footer, 16, 4), id3v1 };
}
