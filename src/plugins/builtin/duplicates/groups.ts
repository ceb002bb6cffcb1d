import type { Album, FieldValue, Item, ModelKind, PluginContext } from '../../api/index.js';

export type Model = Item | Album;

export const isBlank = (value: FieldValue | undefined): boolean =>
  value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);

export const tracksOf = (model: Model): Item[] => (model.kind === 'item' ? [model] : model.items());

/** The ids that share a key, for each key that several have. */
function sharing(ids: ArrayLike<number>, keys: (string | undefined)[]): number[][] {
  const groups = new Map<string, number[]>();
  keys.forEach((key, n) => {
    if (key === undefined) return;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(Number(ids[n]));
  });
  return [...groups.values()].filter((group) => group.length > 1);
}

/** A row with none of the fields matches nothing; with `strict`, nor does one that lacks any. */
export function groupByFields(
  { library }: PluginContext,
  kind: ModelKind,
  ids: Uint32Array,
  fields: string[],
  strict: boolean,
): number[][] {
  const known = new Set([...library.fieldNames(kind), ...library.fieldNames('album')]);
  const unknown = fields.find((field) => !known.has(field));
  if (unknown) throw new Error(`There is no field "${unknown}" to compare.`);
  const columns = fields.map((field) => library.column(kind, field, ids));
  const keys = Array.from(ids, (_, n) => {
    const values = columns.map((column) => (isBlank(column[n]) ? null : column[n]));
    return values[strict ? 'some' : 'every'](isBlank) ? undefined : JSON.stringify(values);
  });
  return sharing(ids, keys);
}

const CHUNK = 8 << 20;

async function digest(file: Blob): Promise<string> {
  const parts: string[] = [];
  for (let at = 0; at < file.size; at += CHUNK) {
    const hash = await crypto.subtle.digest('SHA-256', await file.slice(at, at + CHUNK).arrayBuffer());
    parts.push(String.fromCharCode(...new Uint8Array(hash)));
  }
  return parts.join('');
}

/** Tracks whose files hold the same bytes. Only files of equal size are read. */
export async function groupByContent(
  { library, files }: PluginContext,
  ids: Uint32Array,
  signal: AbortSignal,
): Promise<number[][]> {
  const keysOf = async (
    among: Iterable<number>,
    keyOf: (file: File) => string | Promise<string>,
  ): Promise<string[]> => {
    const keys: string[] = [];
    for (const id of among) {
      signal.throwIfAborted();
      keys.push(await keyOf(await files.open(library.item(id)?.path ?? '')));
    }
    return keys;
  };
  const suspects = sharing(ids, await keysOf(ids, ({ size }) => String(size))).flat();
  return sharing(suspects, await keysOf(suspects, digest));
}

/** The one to keep first: highest in the `tiebreak` fields, or else the track with most fields or the album with most tracks. */
export function bestFirst(models: Model[], tiebreak: string[]): Model[] {
  const fullness = (model: Model): number =>
    model.kind === 'album'
      ? model.items().length
      : Object.values(model.values()).filter((value) => !isBlank(value)).length;
  const rank = (model: Model): NonNullable<FieldValue>[] =>
    tiebreak.length > 0 ? tiebreak.map((field) => model.get(field) ?? '') : [fullness(model)];
  const ranks = new Map(models.map((model) => [model, rank(model)]));
  return models.toSorted((a, b) => {
    const theirs = ranks.get(b) ?? [];
    const orders = (ranks.get(a) ?? []).map(
      (value, n) => Number(value < (theirs[n] ?? '')) - Number(value > (theirs[n] ?? '')),
    );
    return orders.find((order) => order !== 0) ?? 0;
  });
}
