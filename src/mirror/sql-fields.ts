import type { Config } from '../config/types.js';
import type { FieldType, ModelKind } from '../library/fields.js';
import { fromSql } from '../library/values.js';
import { dirname, join } from '../platform/path.js';
import { sqlText, type Selection } from './selection.js';

/** A selection, and the stored fields whose change outdates it. */
export interface SqlField {
  selection: Selection;
  fields: readonly string[];
  /** For an album's field: the fields of its tracks. */
  trackFields?: readonly string[];
}

const ofTracks = (expression: string): string =>
  `(SELECT ${expression} FROM items WHERE album_id = albums.id ORDER BY disc, track, id LIMIT 1)`;
const TRACK_ORDER = ['album_id', 'disc', 'track'];

function converter(type: FieldType | undefined): Selection['convert'] {
  return type && type.kind !== 'text' ? (text) => fromSql(type, text) : undefined;
}

export function fixedField(kind: ModelKind, name: string, type: FieldType): SqlField {
  const column = `"${name}"`;
  const selection: Selection = { table: `${kind}s`, expression: `coalesce(${column}, '')` };
  if (type.kind === 'path') return { selection: { ...selection, emptyIsNull: true }, fields: [name] };
  if (['float', 'date', 'duration'].includes(type.kind)) {
    return { selection: { ...selection, convertNumber: (value) => fromSql(type, value) }, fields: [name] };
  }
  const convert = (text: string) => fromSql(type, /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text);
  const isText = ['text', 'key', 'list'].includes(type.kind);
  return { selection: { ...selection, convert: isText ? converter(type) : convert }, fields: [name] };
}

export function fullPathField(kind: ModelKind, name: string, directory: string): SqlField {
  const path = `CAST(coalesce("${name}", '') AS TEXT)`;
  const asItIs = `${path} = '' OR ${path} GLOB '/*' OR ${path} GLOB '[A-Za-z]:[/\\]*'`;
  const prefix = sqlText(join(directory, '.').slice(0, -1));
  const expression = `iif(${asItIs}, ${path}, ${prefix} || ${path})`;
  return { selection: { table: `${kind}s`, expression, emptyIsNull: true }, fields: [name] };
}

export function flexibleField(kind: ModelKind, name: string, type: FieldType | undefined): SqlField {
  const sparse = { id: 'entity_id', where: `key = ${sqlText(name)}` };
  const selection = {
    table: `${kind}_attributes`,
    expression: `coalesce(value, '')`,
    sparse,
    convert: converter(type),
  };
  return { selection, fields: [name] };
}

export const FILE_SIZE: SqlField = {
  selection: {
    table: 'chard_files',
    expression: 'coalesce(size, 0)',
    sparse: { id: 'id', where: '1', otherwise: 0 },
    convert: Number,
  },
  fields: ['filesize'],
};

/** `artist_sort`, or `artist` where that is empty. */
export function sortName(kind: ModelKind, name: string): SqlField {
  const expression = `coalesce(nullif(${name}_sort, ''), ${name}, '')`;
  return { selection: { table: `${kind}s`, expression }, fields: [name, `${name}_sort`] };
}

export function derivedField(kind: ModelKind, name: string, config: Config): SqlField | undefined {
  switch (`${kind} ${name}`) {
    case 'item singleton': {
      const convert = (text: string): boolean => text === '1';
      return { selection: { table: 'items', expression: 'album_id IS NULL', convert }, fields: ['album_id'] };
    }
    case 'album path': {
      const convert = (path: string): string | null => (path ? join(config.directory, dirname(path)) : null);
      const selection = { table: 'albums', expression: `coalesce(${ofTracks('path')}, '')`, convert };
      return { selection, fields: [], trackFields: ['path', ...TRACK_ORDER] };
    }
    case 'album albumtotal': {
      const first = ofTracks('tracktotal');
      const discs = 'SELECT min(track), tracktotal FROM items WHERE album_id = albums.id GROUP BY disc';
      const total = config.per_disc_numbering
        ? `iif(disctotal = 1, ${first}, (SELECT sum(tracktotal) FROM (${discs})))`
        : first;
      const selection = { table: 'albums', expression: `coalesce(${total}, 0)`, convert: Number };
      return { selection, fields: ['disctotal'], trackFields: ['tracktotal', ...TRACK_ORDER] };
    }
    default:
      return undefined;
  }
}
