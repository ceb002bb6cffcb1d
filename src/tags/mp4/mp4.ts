import { msg } from '../../i18n/message.js';
import { concat, hasMark } from '../binary/bytes.js';
import { checkCount, type Source } from '../binary/source.js';
import { toLatin1 } from '../binary/text.js';
import { averageBitrate, paddingFor, type Container, type Piece } from '../container.js';
import { TagError } from '../errors.js';
import { atomsIn, findPath, readAtom, renderAtom, type Atom } from './atoms.js';
import { ItemList, readItems } from './items.js';
import { offsetsIn, shiftOffsets } from './offsets.js';
import { readMp4Stream } from './stream.js';

/** The version of a new `meta` atom, and the handler which says that it holds iTunes' items. */
const META_HEAD = concat([
  new Uint8Array(4),
  renderAtom('hdlr', [toLatin1(`${'\0'.repeat(8)}mdirappl${'\0'.repeat(9)}`)]),
]);

/** A scan stops at the movie atom. An ID3v1 tag at the end is no atom, and is carried over. */
async function readTopLevel(source: Source, start: number): Promise<{ atoms: Atom[]; flaw?: TagError }> {
  const atoms: Atom[] = [];
  for (let at = start; at + 8 <= source.size;) {
    if (at === source.size - 128 && hasMark(await source.read(at, 3), 'TAG')) break;
    const atom = await readAtom(source, at, source.size);
    if (atom.end > source.size)
      return {
        atoms,
        flaw: new TagError(msg('truncated', 'the file ends inside its {type} atom', { type: atom.type })),
      };
    checkCount(atoms.push(atom));
    if (atom.type === 'moov' && !source.whole) break;
    at = atom.end;
  }
  return { atoms };
}

/** The movie atom with `list` in place of its items. `path` is as much of moov, udta, meta and ilst as there is. */
function rebuildMovie(bytes: Uint8Array, path: readonly Atom[], list: Uint8Array): Uint8Array {
  const origin = path[0]!.start;
  const slice = (start: number, end: number): Uint8Array => bytes.subarray(start - origin, end - origin);
  const innermost = path.at(-1)!;
  let gap = { start: innermost.start, end: innermost.end };
  if (innermost.type === 'ilst') {
    const [next] = atomsIn(slice(innermost.end, path.at(-2)!.end));
    if (next?.type === 'free') gap.end += next.end;
  } else {
    // A `udta` atom may close with four zero bytes, which have to stay last.
    const inner = slice(innermost.body, innermost.end);
    const end = innermost.type === 'meta' ? innermost.end : innermost.body + (atomsIn(inner).at(-1)?.end ?? 0);
    gap = { start: end, end };
  }
  let content = [list, renderAtom('free', [new Uint8Array(paddingFor(list.length + 8, gap.end - gap.start))])];
  if (path.length < 3) content = [renderAtom('meta', [META_HEAD, ...content])];
  if (path.length < 2) content = [renderAtom('udta', content)];
  for (const parent of path.slice(0, 3).reverse()) {
    content = [renderAtom(parent.type, [slice(parent.body, gap.start), ...content, slice(gap.end, parent.end)])];
    gap = parent;
  }
  return content[0]!;
}

/** moov, udta, meta and ilst, as far as they exist. Of several `udta` atoms, the one that holds the items counts. */
async function pathToItems(source: Source, movie: Atom): Promise<Atom[]> {
  for (let depth = 3; depth > 0; depth--) {
    const found = await findPath(source, movie, ['udta', 'meta', 'ilst'].slice(0, depth));
    if (found) return found;
  }
  return [movie];
}

export async function openMp4(source: Source, start: number): Promise<Container> {
  const { atoms, flaw: cut } = await readTopLevel(source, start);
  const movie = atoms.find(({ type }) => type === 'moov');
  if (!movie) throw cut ?? new TagError(msg('truncated', 'its index, the moov atom, is missing'));
  const stream = await readMp4Stream(source, movie);
  const path = await pathToItems(source, movie);
  const native = path[3] ? await readItems(source, path[3]) : new ItemList();
  const data = atoms.find(({ type }) => type === 'mdat');
  const audio = data ? { start: data.body, end: data.end } : { start: movie.end, end: source.size };
  stream.bitrate ||= averageBitrate(audio, stream.length);

  const indexes = new Map<Atom, Uint8Array>();
  for (const atom of source.whole ? atoms : []) {
    if (atom === movie || atom.type === 'moof' || atom.type === 'mfra') {
      const bytes = await source.read(atom.start, atom.end - atom.start);
      // A copy lets go of the window that a small atom was read through.
      indexes.set(atom, atom === movie ? bytes : bytes.slice());
    }
  }
  // A fragment's offsets point at atoms that are themselves rewritten, so only the movie's are followed.
  const landmarks = (): number[] => offsetsIn(indexes.get(movie)!);

  function render(): Piece[] {
    const rebuilt = rebuildMovie(indexes.get(movie!)!, path, native.render());
    const growth = rebuilt.length - (movie!.end - movie!.start);
    const pieces: Piece[] = [];
    let at = 0;
    for (const [atom, bytes] of indexes) {
      if (atom !== movie && (growth === 0 || offsetsIn(bytes).length === 0)) continue;
      const fresh = atom === movie ? rebuilt : bytes.slice();
      shiftOffsets(fresh, movie!.end, growth);
      pieces.push({ start: at, end: atom.start }, fresh);
      at = atom.end;
    }
    return [...pieces, { start: at, end: source.size }];
  }

  let flaw = cut;
  if (!data) flaw ??= new TagError(msg('truncated', 'its audio is missing'));
  if (start > 0) flaw ??= new TagError(msg('unsupported', 'an ID3 tag stands in front of its MP4 atoms'));
  return { native, stream: { ...stream }, audio, landmarks, flaw, render };
}
