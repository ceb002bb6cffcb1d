import { withAlbumUpkeep, type UpkeepOptions } from '../../albums/upkeep.js';
import { versionAt } from '../../changes/actions/action.js';
import { mapAll } from '../../changes/helpers.js';
import { labelled } from '../../changes/label.js';
import type { Note, Plan, Step, TagsStep } from '../../changes/types.js';
import { msg } from '../../i18n/message.js';
import { isBookkeeping, type FieldValue } from '../../library/fields.js';
import type { RowChange } from '../../library/types.js';
import { groupBy } from '../../util/group-by.js';
import { isAbsolute } from '../../util/path.js';
import { FolderIndex } from '../organize/folder-index.js';
import { artPathIn, previewOf, relocate } from '../organize/moves.js';
import type { PlanningContext } from '../planning.js';
import { checkEdit, checkReferences, refuse } from './checks.js';
import { tracksBehind, watchDestinations } from './displaced.js';
import { firstLook } from './first-look.js';
import { withFollowers } from './followers.js';
import { checkNewPaths, followedCovers, newPaths } from './new-paths.js';
import type { EditPlanOptions } from './options.js';
import { describeEdit, subjectOf } from './wording.js';

type EditContext = Pick<PlanningContext, 'library' | 'files'>;
type Changes = readonly (RowChange | undefined)[];

/** Fields that say where a track is and which album it is in. Changing them alone writes no tags. */
const BOOKKEEPING = new Set(['album_id', 'path', 'added']);

const isTrackEdit = ({ kind, before, after }: RowChange): boolean => kind === 'item' && Boolean(before && after);

/** The user's edit, from the editor or a command: it is checked, and a track follows its tags to another album. */
export async function planCheckedEdit(
  { library, host }: Pick<EditContext, 'library'> & { host: Pick<EditContext, 'files'> },
  changes: Changes,
  options: EditPlanOptions & Pick<UpkeepOptions, 'fromFiles'> = {},
): Promise<Plan> {
  const given = changes.filter((change) => change !== undefined);
  const context = { library, files: host.files };
  const { revision } = library;
  checkEdit(library, given);
  const asked = given.map((change) => withFollowers(library, change));
  const paths = newPaths(asked);
  await checkNewPaths(context, paths);
  const [covers, firstSeen] = [await followedCovers(context, paths), await firstLook(context, asked)];
  const rows = withAlbumUpkeep(library, [...covers, ...asked], { firstSeen, fromFiles: options.fromFiles });
  return { ...(await planRows(context, asked, rows, options)), revision };
}

/** A program's edit. Any value is taken and no track is regrouped, but albums keep in step with their tracks. */
export async function planEdit(context: EditContext, changes: Changes, options: EditPlanOptions = {}): Promise<Plan> {
  const asked = changes.flatMap((change) => (change ? withFollowers(context.library, change) : []));
  checkReferences(context.library, asked);
  if (newPaths(asked).size > 0) {
    refuse(msg('field-path', 'path cannot be edited, as the file would stay behind. Move the track instead.'));
  }
  return planRows(context, asked, withAlbumUpkeep(context.library, asked, { regroup: false }), options);
}

/** `rows` are the changes that were `asked` for, with their upkeep. */
async function planRows(
  context: EditContext,
  asked: readonly RowChange[],
  rows: readonly RowChange[],
  { write, move, label }: EditPlanOptions,
): Promise<Plan> {
  const { revision } = context.library;
  // Albums are added before the tracks that join them, and removed after the tracks that leave.
  const others = rows.filter((change) => !isTrackEdit(change));
  const stepOf = (changes: RowChange[]): Step[] => (changes.length > 0 ? [{ kind: 'rows', rows: changes }] : []);
  const parts: Pick<Plan, 'steps' | 'notes'>[] = [];
  const steps = [
    ...stepOf(others.filter(({ after }) => after)),
    ...rows.filter(isTrackEdit).map((change): Step => ({ kind: 'rows', rows: [change], item: change.id })),
    ...stepOf(others.filter(({ after }) => !after)),
  ];
  // Upkeep may guess an album artist, which is not for the files.
  if (write) parts.push(await planTags(context, asked));
  if (move) parts.push(await planMovesAfter(context, asked, rows));
  return {
    ...labelled(label ?? describeEdit(asked, subjectOf(asked)).label),
    steps: [...steps, ...parts.flatMap((part) => part.steps)],
    notes: parts.flatMap((part) => part.notes),
    revision,
  };
}

async function planTags(
  { library, files }: EditContext,
  asked: readonly RowChange[],
): Promise<Pick<Plan, 'steps' | 'notes'>> {
  const notes: Note[] = [];
  const paths = newPaths(asked);
  const byTrack = groupBy(asked.filter(isTrackEdit), ({ id }) => id);
  const steps = await mapAll(byTrack, async ([item, edits]): Promise<TagsStep[]> => {
    const values = edits.flatMap(({ after }) => Object.entries<FieldValue>(after ?? {}));
    const tags = values.filter(([field]) => !BOOKKEEPING.has(field) && !isBookkeeping(field));
    const path = paths.get(item) ?? library.item(item)?.path;
    if (path === undefined || tags.length === 0) return [];
    const expected = await versionAt(files, path);
    if (expected) return [{ kind: 'tags', item, path, tags: Object.fromEntries(tags), expected }];
    const note = msg('edit-without-file', '"{path}" is not there, or cannot be seen. Only the library is changed.', {
      path,
    });
    notes.push({ level: 'warning', item, path, ...note });
    return [];
  });
  return { steps: steps.flat(), notes };
}

/** Moves the edited tracks to where they belong, and with them the others that their albums' new values displace. */
async function planMovesAfter(
  context: EditContext,
  asked: readonly RowChange[],
  rows: readonly RowChange[],
): Promise<Pick<Plan, 'steps' | 'notes'>> {
  const { library, files } = context;
  const edited = new Set(asked.filter(isTrackEdit).map(({ id }) => id));
  const others = tracksBehind(context, rows).filter((id) => !edited.has(id));
  const displaced = others.length > 0 ? library.rehearse(rows, watchDestinations(context, others)) : [];
  // As in beets, an edit does not pull in a track that lives outside the music folder.
  const paths = newPaths(asked);
  const ids = [...edited, ...displaced].filter((id) => !isAbsolute(paths.get(id) ?? library.item(id)?.path ?? '/'));
  if (ids.length === 0) return { steps: [], notes: [] };

  const preview = await previewOf(
    context,
    (how) => library.rehearse(rows, () => library.paths.planMoves(ids, how)),
    {},
  );
  const byAlbum = groupBy(rows, ({ kind, id }) => kind === 'album' && id);
  const artPath = (album: number, folder: string, ending: string): string =>
    library.rehearse(byAlbum.get(album) ?? [], () => artPathIn(library, files.legalName)(album, folder, ending));
  return relocate(context, { preview, artPath, index: library.rehearse(rows, () => new FolderIndex(library)) });
}
