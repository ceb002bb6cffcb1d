import { ABSENT } from '../engine/column.js';
import { countTo, pick } from '../engine/pick.js';
import type { FieldSink } from '../engine/template-run.js';
import { NO_ROW, type Mirror } from '../library/contracts/mirror.js';
import type { LibraryContext } from '../library/context.js';
import { ALBUM_LEVEL_FIELDS, FIXED_FIELDS, type ModelKind } from '../library/fields.js';
import { formatValue, withoutSeparators } from './format-value.js';

/** The models that one run formats. */
export interface Subjects {
  context: LibraryContext;
  mirror: Mirror;
  kind: ModelKind;
  /** By place. */
  rows: Int32Array;
  forPath: boolean;
}

const STAND_INS = new Map([
  ['artist', 'albumartist'],
  ['albumartist', 'artist'],
]);

export function albumRowsOf({ mirror, kind, rows }: Subjects): Int32Array {
  return kind === 'album' ? rows : pick(mirror.albumRows(), rows);
}

export function supplyField(subjects: Subjects, field: string, sink: FieldSink): void {
  supplyAt(subjects, field, countTo(subjects.rows.length), sink);
  const standIn = subjects.kind === 'item' && STAND_INS.get(field);
  if (standIn) supplyAt(subjects, standIn, sink.emptyPlaces(), sink);
}

/** In a path the album's value wins, so that an album's tracks stay together. */
function supplyAt(subjects: Subjects, field: string, places: Int32Array, sink: FieldSink): void {
  if (!places.length) return;
  const { kind, rows, forPath } = subjects;
  const isAlbumLevel = ALBUM_LEVEL_FIELDS.includes(field) || !FIXED_FIELDS.item.has(field);
  const albumWins = kind === 'item' && forPath && isAlbumLevel;
  const rest = albumWins ? gather(subjects, 'album', albumRowsOf(subjects), field, places, sink) : places;
  gather(subjects, kind, rows, field, rest, sink);
}

/** Gives the places whose model lacks the field. */
function gather(
  { context, mirror, forPath }: Subjects,
  kind: ModelKind,
  rowAt: Int32Array,
  field: string,
  places: Int32Array,
  sink: FieldSink,
): Int32Array {
  const wanted = distinctRows(rowAt, places, mirror.rowCount(kind));
  if (!wanted.length) return places;
  const column = mirror.column(kind, field, { rows: wanted });
  const codes = column.codes();
  const [found, foundRows, lacking] = [places.slice(), places.slice(), places.slice()];
  let [foundCount, lackingCount] = [0, 0];
  for (let n = 0; n < places.length; n++) {
    const place = places[n]!;
    const row = rowAt[place]!;
    if (row === NO_ROW || codes[row] === ABSENT) lacking[lackingCount++] = place;
    else {
      found[foundCount] = place;
      foundRows[foundCount++] = row;
    }
  }
  const type = context.typeOf(kind, field) ?? context.typeOf('album', field);
  sink.gather(column, found.subarray(0, foundCount), foundRows.subarray(0, foundCount), forPath, (cell) => {
    if (cell instanceof Error) return cell;
    const text = formatValue(type, cell, context.config);
    return forPath ? withoutSeparators(text, context.config) : text;
  });
  return lacking.subarray(0, lackingCount);
}

function distinctRows(rowAt: Int32Array, places: Int32Array, rowCount: number): Int32Array {
  const seen = new Int32Array((rowCount >> 5) + 1);
  const rows = new Int32Array(places.length);
  let count = 0;
  for (let n = 0; n < places.length; n++) {
    const place = places[n]!;
    const row = rowAt[place]!;
    if (row === NO_ROW || seen[row >> 5]! & (1 << row)) continue;
    seen[row >> 5]! |= 1 << row;
    rows[count++] = row;
  }
  return rows.subarray(0, count);
}
