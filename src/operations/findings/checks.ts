import { msg } from '../../i18n/message.js';
import type { OperationContext } from '../context.js';
import { albumsLackingCovers } from '../covers/find.js';
import { misplacedTracks } from '../organize/misplaced.js';
import { hiddenMusic } from '../refresh/hidden.js';
import { damagedAudio } from './damaged-audio.js';
import { findDuplicates } from './duplicates.js';
import { findIncompleteAlbums } from './incomplete.js';
import { NotChecked } from './run.js';
import type { Check, CheckWatch } from './types.js';
import { requireFolder, unreadableAtLastScan, unreadableNow } from './unreadable.js';

export interface CheckOptions {
  /** Scans keep up with the folder, as in the app, so the last one's report stands for a look at the files. */
  trustLastScan?: boolean;
  /** The folder is reached through a browser's handle, which leaves some names out. */
  hidesNames?: boolean;
}

const ALBUMS_A_REPORT = 96;

function tagChecks({ library }: OperationContext): Check[] {
  const lacking = (query: string, field: string): Omit<Check, 'id' | 'title' | 'description'> => ({
    kind: 'item',
    button: msg('fill-in', 'Fill in'),
    shownIn: { screen: 'tracks', query },
    commandAdvice: (chard) =>
      `List them with "${chard}ls ${query.replace(/\S*\^\S*/g, "'$&'")}", and fill them in with "${chard}modify QUERY ${field}=VALUE".`,
    find: () => library.queries.ids('item', query, { sort: [] }),
  });
  return [
    {
      id: 'no-title-or-artist',
      title: msg('no-title-or-artist', 'No title or artist'),
      description: msg('no-title-or-artist', 'Tracks that are hard to find, and to name'),
      ...lacking('title::^$ , artist::^$', 'FIELD'),
    },
    {
      id: 'no-year',
      title: msg('no-year', 'No year'),
      description: msg('no-year', 'Tracks that no decade finds'),
      ...lacking('year:0', 'year'),
    },
    {
      id: 'no-genre',
      title: msg('no-genre', 'No genre'),
      description: msg('no-genre', 'Tracks that no genre finds'),
      ...lacking('^genres::.', 'genres'),
    },
  ];
}

async function lackingCovers(
  context: OperationContext,
  { onFound, onProgress, ...watch }: CheckWatch,
): Promise<number[]> {
  const albums = context.library.ids('album');
  if (albums.length > 0) await requireFolder(context);
  const found: number[] = [];
  let count = 0;
  const options = { ...watch, onUnreachable: () => void count++ };
  for (let done = 0; done < albums.length; done += ALBUMS_A_REPORT) {
    onProgress?.({ done, total: albums.length });
    if (found.length > 0) onFound?.(found);
    found.push(...(await albumsLackingCovers(context, albums.subarray(done, done + ALBUMS_A_REPORT), options)));
  }
  if (found.length > 0 || count === 0) return found;
  throw new NotChecked(
    msg('albums-unreachable', 'The files of {count, plural, one {# album} other {# albums}} cannot be reached.', {
      count,
    }),
  );
}

function libraryChecks(context: OperationContext): Check[] {
  return [
    {
      id: 'no-cover',
      title: msg('no-cover', 'No cover'),
      description: msg('no-cover', 'Albums with no picture in their tags or folder'),
      kind: 'album',
      button: msg('add-covers', 'Add covers'),
      advice: msg(
        'no-cover',
        'Add a picture of your own, or turn on fetchart in Plugins and run “fetchart” in the console to look them all up.',
      ),
      commandAdvice: (chard) =>
        `Put a picture in each album's folder, or turn on the fetchart plugin and run "${chard}fetchart".`,
      rowActions: [{ id: 'edit', label: msg('add-cover', 'Add a cover') }],
      link: { screen: 'plugins', label: msg('open-plugins', 'Open Plugins') },
      find: (watch) => lackingCovers(context, watch),
    },
    {
      id: 'incomplete-albums',
      title: msg('incomplete-albums', 'Incomplete albums'),
      description: msg('incomplete-albums', 'Fewer tracks than their numbers call for'),
      kind: 'album',
      advice: msg(
        'incomplete-albums',
        'Import the missing tracks, or open an album to correct its track numbers and total.',
      ),
      commandAdvice: (chard) => `Import the missing tracks, or correct track and tracktotal with "${chard}modify".`,
      rowActions: [],
      link: { screen: 'import', label: msg('import-tracks', 'Import tracks') },
      find: () =>
        findIncompleteAlbums(context.library).map(({ id, present, expected }) => ({
          ids: [id],
          note: msg('tracks-missing', '{present, number} of {expected, plural, one {# track} other {# tracks}}', {
            present,
            expected,
          }),
        })),
    },
    {
      id: 'duplicates',
      title: msg('duplicates', 'Duplicates'),
      description: msg('duplicates', 'Copies with the same title, artist and length'),
      kind: 'item',
      button: msg('compare', 'Compare'),
      advice: msg('duplicates', 'Keep the better copy and remove the rest. A removal can be undone.'),
      commandAdvice: (chard) => `Keep the better copy, and put another in the trash with "${chard}remove -d id:ID".`,
      rowActions: [{ id: 'play' }, { id: 'remove' }],
      find: async (watch) => (await findDuplicates(context, watch)).map((ids) => ({ ids })),
    },
    {
      id: 'misplaced-files',
      title: msg('misplaced-files', 'Misplaced files'),
      description: msg('misplaced-files', 'Not where your path formats put them'),
      kind: 'item',
      button: msg('organize', 'Organize'),
      shownIn: { screen: 'organize', query: '' },
      commandAdvice: (chard) => `See where they belong with "${chard}move -p", and move them with "${chard}move".`,
      find: () => misplacedTracks(context),
    },
  ];
}

function fileChecks(context: OperationContext, { trustLastScan, hidesNames }: CheckOptions): Check[] {
  const unreadable: Check = {
    id: 'unreadable-files',
    title: msg('unreadable-files', 'Unreadable files'),
    description: trustLastScan
      ? msg('unreadable-files', 'Damaged, or out of sight at the last scan')
      : msg('unreadable-files', 'Damaged, or out of sight'),
    kind: 'file',
    button: msg('see-why', 'See why'),
    shownIn: { screen: 'files' },
    commandAdvice: (chard) => `Replace a damaged file. "${chard}scan" follows files that were moved or deleted.`,
    find: (watch) => (trustLastScan ? unreadableAtLastScan(context) : unreadableNow(context, watch)),
  };
  const hidden: Check = {
    id: 'hidden-files',
    title: msg('hidden-files', 'Hidden by the browser'),
    description: msg('hidden-files', 'Music with names like “R.E.M.” or “What?.mp3”'),
    kind: 'file',
    button: msg('see-which', 'See which'),
    shownIn: { screen: 'files', canCheck: true },
    commandAdvice: () => 'Rename them outside the browser.',
    find() {
      const paths = hiddenMusic(context.library);
      if (!paths) throw new NotChecked(msg('not-listed', 'Chard has not been shown the whole folder yet.'));
      return paths.map((path) => ({ ids: [], path }));
    },
  };
  return hidesNames ? [unreadable, hidden] : [unreadable];
}

/** Chard's own checks, then those that plugins added. */
export function allChecks(context: OperationContext, added: Iterable<Check>, options: CheckOptions = {}): Check[] {
  return [
    ...tagChecks(context),
    ...libraryChecks(context),
    ...fileChecks(context, options),
    ...damagedAudio(context, !options.trustLastScan),
    ...added,
  ];
}
