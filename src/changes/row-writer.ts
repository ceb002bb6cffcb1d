import type { FieldValue, ModelKind, Values } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import { reversed } from '../library/transactions.js';
import type { Album, Item, RowChange } from '../library/types.js';
import { sameValue } from '../library/values.js';
import type { FileVersion } from '../platform/file-system.js';
import { resultOf, type Operation } from './operations.js';

/** Kept by the operations themselves, so a plan's own idea of them is no ground for a conflict. */
const FILE_FIELDS = new Set(['mtime', 'filesize']);

const versionFields = (version: FileVersion | undefined): Values =>
  version ? { mtime: version.mtime / 1000, filesize: version.size } : {};

export const modelOf = (library: LibraryCore, kind: ModelKind, id: number): Item | Album | undefined =>
  kind === 'item' ? library.item(id) : library.album(id);

/** The fields of an edit that no longer hold what it expects. */
export function driftedFields(model: Item | Album, before: Values): string[] {
  const holds = (field: string): boolean => sameValue(model.stored(field), before[field]);
  const drifted = Object.keys(before).filter((field) => !FILE_FIELDS.has(field) && !holds(field));
  // A flexible field may hold text that its type cannot read; `values` gives that as it is.
  const raw = drifted.length > 0 ? model.values() : {};
  return drifted.filter((field) => !sameValue(raw[field], before[field]));
}

/** beets, sharing the library file, gives the id of a removed row to the next one that it adds. */
export function usurpation(model: Item | Album | undefined, { before, after }: RowChange): string | undefined {
  const values = before && after ? undefined : (before ?? after);
  if (!model || !values) return undefined;
  const name = model.kind === 'item' ? 'path' : 'album';
  const differs = (field: string): boolean => !sameValue(model.stored(field) || null, values[field] || null);
  if (!differs('added') || !differs(name)) return undefined;
  return `"${String(values[name])}" was left as it is: "${String(model.stored(name))}" has taken its id in the library.`;
}

/** Makes the rows follow a wave's operations, in as few writes as their order allows. */
export class RowWriter {
  /** The rows that it removed. */
  readonly removed: RowChange[] = [];
  private readonly queue: RowChange[] = [];
  private readonly queued = new Map<string, RowChange>();
  private paths: Set<FieldValue | undefined> | undefined;

  /** With `replaying`, as in undo and redo, what has been edited since is left alone. */
  constructor(
    private readonly library: LibraryCore,
    private readonly replaying: boolean,
  ) {}

  /** Gives a remark when part of it was left. */
  follow(operation: Operation, forward: boolean): string | undefined {
    const rows = operation.rows ?? [];
    const existed = operation.kind === 'copy' && forward && this.present('item', operation.item);
    if (existed) {
      const field = (name: string): FieldValue => existed.stored(name) ?? null;
      operation.formerFile = { path: field('path'), mtime: field('mtime'), filesize: field('filesize') };
    }
    const remarks = (forward ? rows : reversed(rows)).flatMap((change, n) => {
      const remember = (side: Values): void => {
        const index = forward ? n : rows.length - 1 - n;
        rows[index] = forward ? { ...change, before: side } : { ...change, before: change.after, after: side };
      };
      return this.change(change, remember) ?? [];
    });
    const isUsurped = (change: RowChange): unknown => usurpation(modelOf(this.library, change.kind, change.id), change);
    if (remarks.length > 0 && rows.some(isUsurped)) return remarks[0];
    if (operation.item !== undefined) this.set('item', operation.item, this.fileFields(operation, forward));
    if (operation.artOf !== undefined) this.followArt(operation, operation.artOf, forward);
    return remarks.length > 1 ? `${remarks[0]} So were ${remarks.length - 1} more.` : remarks[0];
  }

  flush(): void {
    if (this.queue.length > 0) this.library.apply(this.queue.splice(0));
    this.queued.clear();
  }

  private fileFields(operation: Operation, forward: boolean): Values {
    switch (operation.kind) {
      case 'move': {
        if (operation.trash && (forward || operation.idle)) return {};
        const isNew = forward && operation.rows?.some(({ kind, before }) => kind === 'item' && !before);
        return { path: forward ? operation.to : operation.from, ...(isNew ? versionFields(operation.version) : {}) };
      }
      case 'copy':
        return forward ? { path: operation.to, ...versionFields(operation.version) } : (operation.formerFile ?? {});
      case 'tags':
        return operation.idle || operation.behind ? {} : versionFields(operation.version);
      default:
        return {};
    }
  }

  private followArt(operation: Operation, id: number, forward: boolean): void {
    const album = this.present('album', id);
    if (!album || operation.kind === 'discard' || operation.kind === 'rows') return;
    const held = (album.stored('artpath') ?? null) as string | null;
    const placed = operation.kind === 'move' && operation.trash ? null : (resultOf(operation) ?? null);
    if (forward) operation.formerArt = held;
    if (forward || held === placed)
      this.set('album', id, { artpath: forward ? placed : (operation.formerArt ?? null) });
  }

  /** `remember` is handed what the row really held, for the way back. */
  private change(change: RowChange, remember: (held: Values) => void): string | undefined {
    const { kind, id, before, after } = change;
    if (!before && this.queued.get(`${kind}${id}`)?.after) return undefined;
    const model = this.present(kind, id);
    const usurped = usurpation(model, change);
    if (usurped) return usurped;
    if (!before) return model || !after ? undefined : this.add(change, after);
    if (!model) return undefined;
    if (!after) return void this.remove(model, remember);

    const left = this.replaying ? driftedFields(model, before) : [];
    if (!this.replaying && driftedFields(model, before).length > 0) {
      remember(Object.fromEntries(Object.keys(after).map((field) => [field, model.stored(field) ?? null])));
    }
    this.set(kind, id, Object.fromEntries(Object.entries(after).filter(([field]) => !left.includes(field))));
    if (left.length === 0) return undefined;
    const name = model.kind === 'item' ? model.path : String(model.stored('album'));
    return `The ${left.join(', ')} of "${name}" was edited since, and was left as it is.`;
  }

  private add(change: RowChange, values: Values): string | undefined {
    // A scan takes in a file whose track was removed without it.
    if (this.replaying && change.kind === 'item' && this.knownPaths().has(values.path)) {
      return `"${String(values.path)}" is in the library again already, and was left as it is.`;
    }
    this.push(change);
    return undefined;
  }

  private remove(model: Item | Album, remember: (held: Values) => void): void {
    if (model.kind === 'album') {
      this.flush();
      if (model.items().length > 0) return;
    }
    for (const removal of this.library.removing(model.kind, model.id)) {
      if (removal.before) remember(removal.before);
      this.paths?.delete(removal.before?.path);
      this.push(removal);
      this.removed.push(removal);
    }
  }

  private knownPaths(): Set<FieldValue | undefined> {
    if (this.paths) return this.paths;
    this.flush();
    this.paths = new Set(this.library.column('item', 'path', this.library.ids('item', 'id+'), { stored: true }));
    return this.paths;
  }

  private set(kind: ModelKind, id: number, values: Values): void {
    if (Object.keys(values).length === 0) return;
    const added = this.queued.get(`${kind}${id}`);
    if (added?.after && !added.before) added.after = { ...added.after, ...values };
    else this.push({ kind, id, before: {}, after: values });
  }

  private push(change: RowChange): void {
    const own = { ...change };
    this.queue.push(own);
    this.queued.set(`${change.kind}${change.id}`, own);
  }

  private present(kind: ModelKind, id: number | undefined): Item | Album | undefined {
    if (id === undefined) return undefined;
    if (this.queued.has(`${kind}${id}`)) this.flush();
    return modelOf(this.library, kind, id);
  }
}
