import { msg } from '../i18n/message.js';
import { gone, resolveAlias } from '../library/edits.js';
import type { FieldValue, ModelKind, Values } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import type { RowChange } from '../library/types.js';
import { sameValue } from '../library/values.js';
import { ChardError } from '../util/errors.js';
import { foldPath } from '../util/path.js';
import { changedSince } from './errors.js';
import { FILE_FIELDS, isElsewhere, resultOf, subjectOf, type Operation, type TagsOperation } from './operations.js';

export const hasPictures = ({ cover, pictures }: TagsOperation): boolean =>
  cover !== undefined || pictures !== undefined;

export const editedMeanwhile = (path: string): ChardError =>
  new ChardError(msg('edited-meanwhile', '"{path}" was edited in the meantime, so it was left as it is.', { path }));

/** What other work has done since a plan was made. The plan's remaining steps must not overwrite any of it. */
export class Meanwhile {
  /** By row, the newest value of each field that was edited. */
  private readonly edits = new Map<string, Map<string, FieldValue>>();
  private readonly removals = new Set<string>();
  /** Folded paths where a file was put or rewritten, or which a row has taken. */
  private readonly paths = new Set<string>();
  /** By track, the tags that were written, and whether pictures were. */
  private readonly writes = new Map<number, { tags: Values; pictures: boolean }>();

  constructor(private readonly library: LibraryCore) {}

  noteRows(changes: readonly RowChange[]): void {
    for (const { kind, id, before, after } of changes) {
      if (!after) this.noteRemoval(kind, id);
      else if (!before) this.removals.delete(kind + id);
      if (typeof after?.path === 'string' && after.path !== before?.path) this.notePath(after.path);
      if (!before || !after) continue;
      for (const [field, value] of Object.entries(after)) {
        if (!sameValue(value, before[field])) this.noteEdit(kind, id, field, value);
      }
    }
  }

  notePath(path: string): void {
    this.paths.add(foldPath(path));
  }

  noteRemoval(kind: ModelKind, id: number): void {
    this.removals.add(kind + id);
  }

  noteEdit(kind: ModelKind, id: number, field: string, value: FieldValue | undefined): void {
    if (FILE_FIELDS.has(field)) return;
    const fields = this.edits.get(kind + id) ?? new Map<string, FieldValue>();
    this.edits.set(kind + id, fields.set(field, value ?? null));
  }

  /** Operations of another run, just done or undone. */
  noteFiles(operations: readonly Operation[]): void {
    for (const operation of operations) {
      if (operation.idle || operation.kind === 'prune' || operation.kind === 'discard') continue;
      const isDone = operation.state === 'done';
      const path = isDone ? resultOf(operation) : subjectOf(operation);
      if (path !== undefined && !isElsewhere(operation)) this.notePath(path);
      if (operation.kind !== 'tags' || operation.item === undefined) continue;
      const earlier = this.writes.get(operation.item);
      const tags = isDone ? { ...earlier?.tags, ...operation.tags } : {};
      this.writes.set(operation.item, { tags, pictures: Boolean(earlier?.pictures) || hasPictures(operation) });
    }
  }

  /** Without `field`, whether any was. */
  edited(kind: ModelKind, id: number, field?: string): boolean {
    const fields = this.edits.get(kind + id);
    return fields !== undefined && (field === undefined || fields.has(field));
  }

  removed(kind: ModelKind, id: number): boolean {
    return this.removals.has(kind + id);
  }

  took(path: FieldValue | undefined): boolean {
    return this.paths.size > 0 && typeof path === 'string' && this.paths.has(foldPath(path));
  }

  /** The tags of a write, with the values that have been edited or written since in place of the planned ones. */
  newest(item: number | undefined, tags: Values): Values {
    const [edits, written] = [this.edits.get(`item${item}`), this.writes.get(item ?? -1)?.tags];
    if (!edits && !written) return tags;
    return Object.fromEntries(
      Object.entries(tags).map(([name, planned]) => {
        const field = resolveAlias('item', name);
        if (edits?.has(field)) return [field, edits.get(field) ?? null];
        return [name, written && Object.hasOwn(written, name) ? (written[name] ?? null) : planned];
      }),
    );
  }

  /** Throws if an operation on a file would overwrite newer work, or act on what is no longer its own. */
  refuseOverwriting(operation: Operation): void {
    const path = subjectOf(operation);
    // A playlist is read when its turn comes.
    if (path === undefined || isElsewhere(operation) || ['prune', 'discard', 'relink'].includes(operation.kind)) return;
    const { item, artOf, rows = [] } = operation;
    if (item !== undefined && this.removed('item', item)) throw gone('item', item);
    if (artOf !== undefined && this.removed('album', artOf) && !rows.some(({ before }) => !before)) {
      throw gone('album', artOf);
    }
    const isEdited =
      (operation.kind === 'produce' && item !== undefined && this.edited('item', item, 'path')) ||
      (artOf !== undefined && this.edited('album', artOf, 'artpath')) ||
      rows.some(({ kind, id, after }) => kind === 'item' && !after && this.edited(kind, id));
    if (isEdited) throw editedMeanwhile(path);
    if (operation.kind === 'copy') return;

    const written = this.writes.get(item ?? -1);
    if (operation.kind === 'tags' && written && (operation.scrub || (written.pictures && hasPictures(operation)))) {
      throw changedSince(path);
    }
    // These two find their file by its track.
    const followsTrack = (operation.kind === 'tags' || operation.kind === 'move') && item !== undefined;
    if (this.took(path) && !(followsTrack && this.library.item(item))) throw changedSince(path);
  }
}
