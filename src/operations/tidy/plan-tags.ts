import { guessesOf } from '../../albums/marks.js';
import { versionAt } from '../../changes/actions/action.js';
import { mapAll } from '../../changes/helpers.js';
import type { Note, Plan } from '../../changes/types.js';
import { msg, type Message } from '../../i18n/message.js';
import { hasChanged, knownTracks, type KnownTrack } from '../../library/file-state.js';
import { isList, sameValue } from '../../library/values.js';
import type { FileSystem } from '../../platform/file-system.js';
import { reasonOf } from '../../util/errors.js';
import { groupBy } from '../../util/group-by.js';
import { withAbsentDisks } from '../absent-disks.js';
import type { OperationContext } from '../context.js';
import { typedForm } from '../edit/form.js';
import { PendingEdits } from '../edit/pending-edits.js';
import { planCheckedEdit } from '../edit/plan-edit.js';
import { valueOf, type TagEntry } from './entries.js';
import type { TrackColumns } from './tracks.js';
import type { ApplyOptions } from './views.js';

/** Why a file is not as the library knows it. Another program may have mended its tags already. */
export async function whyNotAsKnown(files: FileSystem, track: KnownTrack): Promise<Message | undefined> {
  const { path } = track;
  try {
    const version = await versionAt(files, path);
    if (!version) return msg('missing', '"{path}" is not there, or cannot be seen.', { path });
    if (!hasChanged(track, version)) return undefined;
    return msg('changed', '"{path}" has changed since Chard read it. Scan, and tidy again.', { path });
  } catch (cause) {
    return reasonOf(cause);
  }
}

/** The edit for those of the proposals that still fit their tracks and files. Each of the others gets a note. */
export async function planTagChanges(
  context: OperationContext,
  tracks: TrackColumns,
  entries: readonly TagEntry[],
  { write, checkpoint, signal }: ApplyOptions,
): Promise<{ plan: Plan; entries: TagEntry[] }> {
  const { library, host } = context;
  const notes: Note[] = [];
  const unfit = new Set<number>();
  await mapAll(knownTracks(library, [...new Set(entries.map(({ item }) => item))]), async (track) => {
    await checkpoint?.();
    signal?.throwIfAborted();
    const reason = write && track.path ? await whyNotAsKnown(host.files, track) : undefined;
    if (!reason) return;
    unfit.add(track.id);
    notes.push({ level: 'held', path: track.path, ...reason });
  });

  // Nothing is awaited from here to the plan, so no edit can come between this look and its own.
  const fresh = entries.filter(({ item, row, field }) => {
    if (unfit.has(item)) return false;
    const model = library.item(item);
    if (model && sameValue(model.stored(field), tracks.stored(field)[row])) return true;
    // A guess is nobody's edit, and an earlier piece may have renewed it.
    if (model && field in guessesOf(model)) return true;
    const path = model?.path ?? tracks.paths[row]!;
    const reason = model
      ? msg('field-changed', 'The {field} of "{path}" has been edited since this was proposed.', { field, path })
      : msg('track-gone', '"{path}" is no longer in the library.', { path });
    if (!model) unfit.add(item);
    notes.push({ level: 'held', path, ...reason });
    return false;
  });
  const edits = new PendingEdits(library, 'item', [...new Set(fresh.map(({ item }) => item))]);
  for (const [field, own] of groupBy(fresh, (entry) => entry.field)) {
    const final = new Map<number, TagEntry>();
    for (const entry of own)
      if (!final.has(entry.item) || weightOf(entry) > weightOf(final.get(entry.item)!)) final.set(entry.item, entry);
    edits.change(field, (_, row) => {
      const entry = final.get(edits.ids[row]!);
      const value = entry && valueOf(entry);
      return value === undefined || isList(value) ? value : typedForm(library, field, value);
    });
  }
  // Albums form as a scan would form them: two folders that get the same album name are not thereby one album.
  const plan = await planCheckedEdit(context, edits.changesOf(), { write, fromFiles: true });
  const noted = { ...plan, notes: [...notes, ...plan.notes] };
  return { plan: await withAbsentDisks({ library, files: host.files }, noted), entries: fresh };
}

/** Of a field's two proposals, the unsure one goes on from the sure one. What the user typed beats either. */
const weightOf = ({ edited, sure }: TagEntry): number => (edited === undefined ? 0 : 2) + (sure ? 0 : 1);
