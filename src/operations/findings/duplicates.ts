import { msg, type Message } from '../../i18n/message.js';
import type { FieldValue, ModelKind } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import { ChardError } from '../../util/errors.js';
import { groupBy } from '../../util/group-by.js';
import { foldPath } from '../../util/path.js';
import type { Watch } from '../../util/progress.js';
import type { OperationContext } from '../context.js';
import { bestFirst, isBlank } from './best-copy.js';
import { realCopies } from './real-copies.js';

export interface DuplicateOptions extends Watch {
  /** Tracks unless given. Albums can be compared by fields only. */
  kind?: ModelKind;
  /** Compares these alone. */
  among?: ArrayLike<number>;
  /**
   * What copies have in common. `recording`, the default: title, artist, album and length. `content`: the bytes of
   * their files. `sound`: their stored fingerprints, whatever the tags. A list: the values of those fields,
   * as in beets.
   */
  by?: 'recording' | 'content' | 'sound' | readonly string[];
  /** With `sound`: hears of each track whose fingerprint cannot be read. */
  onUnreadable?(id: number, reason: Message): void;
  /** With fields, leaves out a row that lacks any. With `false`, only one that lacks them all. */
  strict?: boolean;
  /** Puts the copy to keep first: of those whose files are there, the highest in these fields or, with `[]`, the fullest. */
  bestBy?: readonly string[];
}

/** Two rips or encodings of one recording differ in length by no more than this, in seconds. */
export const SAME_LENGTH = 3;
const CHUNK = 8 << 20;

/** Groups of two or more ids. Two names of one file are no duplicates. */
export async function findDuplicates(context: OperationContext, options: DuplicateOptions = {}): Promise<number[][]> {
  const { library } = context;
  const { kind = 'item', by = 'recording', strict = true, bestBy } = options;
  if (typeof by === 'string' && (kind !== 'item' || !['recording', 'content', 'sound'].includes(by))) {
    throw new ChardError(
      msg(
        'bad-comparison',
        'Tracks are compared by "recording", "content", "sound" or a list of fields; albums by fields.',
      ),
    );
  }
  const ids = options.among ?? library.ids(kind);
  const groups =
    by === 'recording'
      ? byRecording(library, ids)
      : by === 'content'
        ? await byContent(context, ids, options)
        : by === 'sound'
          ? await (await import('./same-sound.js')).findSameSound(context, { ...options, among: ids })
          : byFields(library, kind, ids, by, strict);
  const ranked = bestBy && groups.map((group) => bestFirst(library, kind, group, bestBy));
  return realCopies(context, kind, ranked ?? groups, ranked !== undefined);
}

/** The entries that share a key, for each key that several have. */
function sharing<Entry>(entries: readonly Entry[], keyOf: (entry: Entry) => unknown): Entry[][] {
  const groups = groupBy(entries, keyOf);
  groups.delete(undefined);
  return [...groups.values()].filter((group) => group.length > 1);
}

const rowsOf = (ids: ArrayLike<number>): number[] => Array.from(ids, (_, row) => row);

function byRecording(library: LibraryCore, ids: ArrayLike<number>): number[][] {
  const [titles = [], artists = [], albums = [], lengths = []] = ['title', 'artist', 'album', 'length'].map((field) =>
    library.column('item', field, ids),
  );
  const fold = (value: FieldValue | undefined): string => foldPath(String(value ?? '').trim());
  const lengthOf = (row: number): number => Number(lengths[row]);

  function byLength(rows: number[]): number[][] {
    let shortest = -Infinity;
    return sharing(
      rows.toSorted((a, b) => lengthOf(a) - lengthOf(b)),
      (row) => (lengthOf(row) - shortest > SAME_LENGTH ? (shortest = lengthOf(row)) : shortest),
    );
  }
  // A song that is also on a compilation is no duplicate, but a stray copy with no album is.
  function byAlbum(rows: number[]): number[][] {
    const home = rows.map((row) => fold(albums[row])).find(Boolean) ?? '';
    return sharing(rows, (row) => fold(albums[row]) || home);
  }

  function nameOf(row: number): string | undefined {
    const [title, artist] = [fold(titles[row]), fold(artists[row])];
    return title && artist ? `${title}\0${artist}` : undefined;
  }

  return sharing(rowsOf(ids), nameOf)
    .flatMap(byLength)
    .flatMap(byAlbum)
    .map((rows) => rows.map((row) => ids[row]!));
}

/** A number that was never set is 0. */
const isUnset = (value: FieldValue | undefined): boolean =>
  value === 0 || isBlank(typeof value === 'string' ? value.trim() : value);

function byFields(
  library: LibraryCore,
  kind: ModelKind,
  ids: ArrayLike<number>,
  fields: readonly string[],
  strict: boolean,
): number[][] {
  const known = new Set([...library.fieldNames(kind), ...library.fieldNames('album')]);
  const field = fields.find((name) => !known.has(name));
  if (field !== undefined) {
    throw new ChardError(msg('unknown-field', 'There is no field "{field}" to compare.', { field }));
  }
  const columns = fields.map((name) => library.column(kind, name, ids));
  return sharing(rowsOf(ids), (row) => {
    const values = columns.map((column) => (isUnset(column[row]) ? null : column[row]));
    return values.every(isBlank) || (strict && values.some(isBlank)) ? undefined : JSON.stringify(values);
  }).map((rows) => rows.map((row) => ids[row]!));
}

async function digestOf(file: Blob): Promise<string> {
  const parts: string[] = [];
  for (let at = 0; at < file.size; at += CHUNK) {
    const hash = await crypto.subtle.digest('SHA-256', await file.slice(at, at + CHUNK).arrayBuffer());
    parts.push(String.fromCharCode(...new Uint8Array(hash)));
  }
  return parts.join('');
}

/** Only files of equal size are read. */
async function byContent(
  { library, host }: OperationContext,
  ids: ArrayLike<number>,
  watch: Watch,
): Promise<number[][]> {
  async function alike(among: number[], keyOf: (file: File) => unknown): Promise<number[][]> {
    const keys = new Map<number, unknown>();
    for (const id of among) {
      await watch.checkpoint?.();
      watch.signal?.throwIfAborted();
      const path = library.item(id)?.path;
      watch.onProgress?.({ done: keys.size, total: among.length, current: path });
      if (path !== undefined) keys.set(id, await keyOf(await host.files.open(path)));
    }
    return sharing(among, (id) => keys.get(id));
  }
  return alike((await alike(Array.from(ids), ({ size }) => size || undefined)).flat(), digestOf);
}
