import { decodeIn } from '../../text/code-pages.js';
import { likeliestCodePage } from '../../text/guess-code-page.js';
import { fromBytes } from '../../text/misread.js';
import { hasRawBytes, nameFromBytes } from '../../util/name-bytes.js';

/** In bits. Windows writes a zip's names in its DOS code page, which tags seldom have. */
const FAVOUR: Readonly<Record<string, number>> = { cp437: 12, cp850: 11.5, ibm866: 6 };

/** Names whose encoding an archive does not state: UTF-8 where they can be, or else the code page that suits them all. */
export function decodeNames(names: readonly Uint8Array[]): string[] {
  const unicode = names.map(nameFromBytes);
  const others = names.filter((_, n) => hasRawBytes(unicode[n]!));
  if (!others.length) return unicode;
  const codePage = likeliestCodePage(others.map(fromBytes), (name) => FAVOUR[name] ?? 0);
  return unicode.map((name, n) => (hasRawBytes(name) ? decodeIn(codePage, names[n]!) : name));
}
