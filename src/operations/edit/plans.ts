import type { FieldValue, Values } from '../../library/fields.js';
import type { RowChange } from '../../library/types.js';
import { countOf } from '../../util/count.js';
import { ChardError, messageOf } from '../../util/errors.js';
import { versionOf } from '../../platform/file-errors.js';
import { groupBy } from '../../util/group-by.js';
import { isAbsolute } from '../../util/path.js';
import { readTags, sameTagValue, tagFields } from '../../tags/index.js';
import { versionAt } from '../../changes/actions/action.js';
import type { PlanningContext } from '../planning.js';
import { mapAll } from '../../changes/helpers.js';
import type { Watch } from '../../util/progress.js';
import type { Note, Plan, Step, TagsStep } from '../../changes/types.js';
import type { EditPlanOptions, WritePlanOptions } from './options.js';
import { artPathIn, previewOf, relocate } from '../organize/moves.js';

/** Fields that say where a track is and which album it is in. Changing them alone writes no tags. */
const BOOKKEEPING = new Set(['album_id', 'path', 'mtime', 'filesize', 'added']);

function labelOf(changes: readonly RowChange[], tracks: number): string {
  const fields = [...new Set(changes.flatMap(({ after }) => Object.keys(after ?? {})))];
  const albums = changes.filter(({ kind }) => kind === 'album').length;
  const what = albums > 0 ? countOf(albums, 'album') : countOf(tracks, 'track');
  return fields.length > 0 && fields.length <= 3 ? `Edit ${fields.join(', ')} of ${what}` : `Edit ${what}`;
}

async function tagSteps(
  { library, files }: PlanningContext,
  edits: Map<number, Values>,
  notes: Note[],
): Promise<TagsStep[]> {
  const steps = await mapAll(edits, async ([item, values]): Promise<TagsStep[]> => {
    const tags = Object.entries(values).filter(([field]) => !BOOKKEEPING.has(field));
    const path = library.item(item)?.path;
    if (path === undefined || tags.length === 0) return [];
    const expected = await versionAt(files, path);
    if (expected) return [{ kind: 'tags', item, path, tags: Object.fromEntries(tags), expected }];
    const message = `"${path}" is not there, or cannot be seen. Only the library is changed.`;
    notes.push({ level: 'warning', item, path, message });
    return [];
  });
  return steps.flat();
}

export async function planEdit(
  context: PlanningContext,
  asked: readonly (RowChange | undefined)[],
  { write, move, label }: EditPlanOptions = {},
): Promise<Plan> {
  const { library, files } = context;
  const changes = asked.filter((change) => change !== undefined);
  const isTrackEdit = ({ kind, before, after }: RowChange): boolean => kind === 'item' && Boolean(before && after);
  const byTrack = groupBy(changes.filter(isTrackEdit), ({ id }) => id);
  if ([...byTrack.values()].flat().some(({ after }) => after && 'path' in after)) {
    throw new ChardError('path cannot be edited, as the file would stay behind. Move the track instead.');
  }
  const edits = new Map(
    [...byTrack].map(([id, rows]) => [
      id,
      Object.fromEntries(rows.flatMap(({ after }) => Object.entries(after ?? {}))),
    ]),
  );
  // Albums are added before the tracks that join them, and removed after the tracks that leave.
  const others = changes.filter((change) => !isTrackEdit(change));
  const rowsOf = (rows: RowChange[], item?: number): Step[] => (rows.length > 0 ? [{ kind: 'rows', rows, item }] : []);
  const notes: Note[] = [];
  const steps: Step[][] = [
    rowsOf(others.filter(({ after }) => after)),
    [...byTrack].flatMap(([item, rows]) => rowsOf(rows, item)),
    rowsOf(others.filter(({ after }) => !after)),
  ];
  if (write) steps.push(await tagSteps(context, edits, notes));
  if (move && edits.size > 0) {
    // As in beets, an edit does not pull in a track that lives outside the music folder.
    const ids = [...edits.keys()].filter((id) => !isAbsolute(library.item(id)?.path ?? '/'));
    const preview = await previewOf(
      context,
      (how) => library.rehearse(changes, () => library.paths.planMoves(ids, how)),
      {},
    );
    const joining = [...edits].filter(([, values]) => 'album_id' in values);
    const albums = new Map(joining.map(([id, { album_id }]) => [id, Number(album_id) || null]));
    const byAlbum = groupBy(others, ({ kind, id }) => kind === 'album' && id);
    const artPath = (album: number, folder: string, ending: string): string =>
      library.rehearse(byAlbum.get(album) ?? [], () => artPathIn(library, files.legalName)(album, folder, ending));
    const moves = await relocate(context, { preview, artPath, albums });
    steps.push(moves.steps);
    for (const note of moves.notes) notes.push(note);
  }
  return { label: label ?? labelOf(changes, edits.size), steps: steps.flat(), notes, revision: library.revision };
}

export async function planWrite(
  { library, files, tagMappings }: PlanningContext,
  ids: ArrayLike<number>,
  { force, fields = true, label, signal, onProgress, cover, pictures, scrub }: WritePlanOptions & Watch = {},
): Promise<Plan> {
  const { revision } = library;
  const mappings = tagMappings();
  const writable = [...tagFields(mappings)];
  const extras = { cover, pictures, scrub };
  const hasExtras = Object.values(extras).some((extra) => extra !== undefined);
  const notes: Note[] = [];
  let done = 0;

  async function stepFor(id: number): Promise<TagsStep[]> {
    const item = library.item(id);
    if (!item) return [];
    const { path } = item;
    const file = await files.open(path);
    const tags: Record<string, FieldValue> = {};
    if (fields) {
      const [values, present] = [item.values(), await readTags(file, { mappings })];
      for (const field of writable) {
        // A flexible field that the track lacks is no reason to strip the file's tag.
        const value = values[field];
        if (value !== undefined && (scrub === 'all' || !sameTagValue(field, value, present[field])))
          tags[field] = value;
      }
    }
    if (Object.keys(tags).length === 0 && !force && !hasExtras) return [];
    return [{ kind: 'tags', item: id, path, tags, expected: versionOf(file), ...extras }];
  }

  const steps = await mapAll(Array.from(ids), async (item) => {
    signal?.throwIfAborted();
    const found = await stepFor(item).catch((cause: unknown) => {
      notes.push({ level: 'held', item, path: library.item(item)?.path, message: messageOf(cause) });
      return [];
    });
    onProgress?.({ done: ++done, total: ids.length });
    return found;
  });
  const writes = steps.flat();
  return { label: label ?? `Write the tags of ${countOf(writes.length, 'track')}`, steps: writes, notes, revision };
}
