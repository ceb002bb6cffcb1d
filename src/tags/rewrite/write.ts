import { sameBytes } from '../binary/bytes.js';
import { Source } from '../binary/source.js';
import type { Piece } from '../container.js';
import { openContainer } from '../detect.js';
import { readFields } from '../mapping/decode.js';
import { writeFields } from '../mapping/encode.js';
import { tableFor } from '../mapping/table.js';
import { differingFields, withChanges } from '../mapping/values.js';
import { editPictures, loadPictures } from '../pictures.js';
import type { Rewrite, TagChanges, WriteOptions } from '../types.js';
import { reversePatch } from './patch.js';
import { assemble, isCarried, place } from './pieces.js';
import { askSecondOpinion } from './second-opinion.js';
import { verify } from './verify.js';

async function changesNothing(source: Source, pieces: readonly Piece[]): Promise<boolean> {
  let size = 0;
  for (const { piece, at } of place(pieces)) {
    const same = isCarried(piece)
      ? piece.start === at && !piece.renumber
      : sameBytes(piece, await source.upTo(at, piece.length));
    if (!same) return false;
    size += isCarried(piece) ? piece.end - piece.start : piece.length;
  }
  return size === source.size;
}

/** The verified new content with the pieces that it is made of, or `null` when it would be the same. */
export async function rewrite(
  file: Blob,
  changes: TagChanges,
  options: WriteOptions,
): Promise<{ data: Blob; pieces: Piece[] } | null> {
  const source = new Source(file, true);
  const container = await openContainer(source);
  const { native } = container;
  const table = tableFor(options.mappings);
  const present = await readFields(container, table);
  const tags = withChanges(options.scrub === 'all' ? {} : present, changes, table, native.system);
  const changed = new Set(differingFields(present, tags, table));
  const picturesChanged = editPictures(native, options);
  if (changed.size === 0 && !picturesChanged && !options.scrub) return null;
  if (container.flaw) throw container.flaw;

  if (options.scrub) native.keepOnly(table.rows.flatMap(({ keys }) => keys[native.system].map(({ name }) => name)));
  // Scrubbing drops the older tag too, so whatever was read from it needs a place in the main one.
  const unbacked = options.scrub
    ? differingFields(await readFields({ ...container, olderTags: undefined }, table), tags, table)
    : [];
  writeFields(native, table, tags, new Set([...changed, ...unbacked]));

  const expected = { tags, pictures: loadPictures(native), landmarks: container.landmarks?.() ?? [] };
  const pieces = await container.render({
    tags,
    changed,
    id3v23: Boolean(options.id3v23),
    scrub: Boolean(options.scrub),
  });
  if (changed.size === 0 && (await changesNothing(source, pieces))) return null;
  const data = await assemble(file, pieces);
  await verify(data, pieces, container, expected, table);
  const written = Object.fromEntries(Object.entries(tags).filter(([field]) => changed.has(field)));
  await askSecondOpinion(file, data, container, written);
  return { data, pieces };
}

export async function prepareWrite(file: Blob, changes: TagChanges, options: WriteOptions): Promise<Rewrite | null> {
  const result = await rewrite(file, changes, options);
  return result && { data: result.data, undo: await reversePatch(file, result.pieces, result.data) };
}
