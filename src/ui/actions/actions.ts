import type { Additions } from '../../hosts/browser/services/additions.js';
import type { Text } from '../../i18n/message.js';
import type { ModelKind } from '../../library/fields.js';
import { enqueue, play } from '../player/queue.js';
import { additions, additionsService } from '../plugins/additions.js';
import type { IconName } from '../shared/icon.js';
import { phrase } from '../state/language.js';
import { libraryService } from '../state/library.js';
import { navigate } from '../state/route.js';
import { edit, removeTracks } from '../state/selection.js';
import { tidyTracks } from '../tidy/scope.js';
import { runPluginWork } from './plugin-work.js';

/** A button for tracks or for albums, whether Chard's own or a plugin's. */
export interface ActionEntry {
  /** A plugin's is `plugin.name`. Chard's own never hold a dot. */
  id: string;
  kind: ModelKind;
  label: Text;
  hint?: Text;
  icon?: IconName;
  /** A `primary` one stands out, and an `icon` one shows no text. */
  look?: 'primary' | 'icon';
  plugin?: string;
  /** A plugin's action on albums can be given tracks, and then acts on their albums. */
  run(ids: number[], given: ModelKind): unknown;
}

const inAlbums = (albums: number[]): string => albums.map((id) => `album_id:${id}`).join(' , ');
export const tracksIn = (albums: number[]): Promise<Uint32Array> =>
  libraryService.ids({ kind: 'item', query: `${inAlbums(albums)} disc+ track+` });

const OWN: readonly ActionEntry[] = [
  { id: 'play', kind: 'item', icon: 'play', label: phrase('Play'), hint: phrase('Play (Enter)'), run: play },
  {
    id: 'queue',
    kind: 'item',
    icon: 'queue',
    label: phrase('Queue'),
    hint: phrase('Add to the queue (Q)'),
    run: enqueue,
  },
  {
    id: 'look-up',
    kind: 'item',
    icon: 'search',
    label: phrase('Look up'),
    hint: phrase('Look the tags up online'),
    run: () => navigate('import'),
  },
  {
    id: 'tidy',
    kind: 'item',
    icon: 'tidy',
    label: phrase('Tidy'),
    hint: phrase('Mend their tags, or read them from their names'),
    run: tidyTracks,
  },
  {
    id: 'remove',
    kind: 'item',
    icon: 'trash',
    label: phrase('Remove'),
    hint: phrase('Remove (Delete)'),
    run: removeTracks,
  },
  {
    id: 'edit',
    kind: 'item',
    icon: 'edit',
    look: 'primary',
    label: phrase('Edit'),
    hint: phrase('Edit (E)'),
    run: (ids) => edit('item', ids),
  },
  {
    id: 'play',
    kind: 'album',
    icon: 'play',
    look: 'primary',
    label: phrase('Play album'),
    run: (ids) => play(tracksIn(ids)),
  },
  {
    id: 'queue',
    kind: 'album',
    icon: 'queue',
    look: 'icon',
    label: phrase('Add the album to the queue'),
    run: async (ids) => enqueue(await tracksIn(ids)),
  },
  { id: 'edit', kind: 'album', icon: 'edit', label: phrase('Edit album'), run: (ids) => edit('album', ids) },
  {
    id: 'look-up',
    kind: 'album',
    icon: 'search',
    look: 'icon',
    label: phrase('Look this album’s tags up online'),
    run: (ids) => navigate('import', { q: inAlbums(ids) }),
  },
  {
    id: 'tidy',
    kind: 'album',
    icon: 'tidy',
    look: 'icon',
    label: phrase('Tidy this album'),
    run: (ids) => navigate('tidy', { q: inAlbums(ids) }),
  },
  {
    id: 'organize',
    kind: 'album',
    icon: 'organize',
    look: 'icon',
    label: phrase('Organize this album'),
    run: (ids) => navigate('organize', { q: inAlbums(ids) }),
  },
];

export const fromPlugin = (action: Additions['actions'][number]): ActionEntry => ({
  ...action,
  run: (ids, given) =>
    runPluginWork(action.label, (mayWrite) => additionsService.runAction(action.id, given, ids, mayWrite)),
});

/** Chard's own, then those of the active plugins. */
export function actionsOn(kind: ModelKind): ActionEntry[] {
  const added = (additions.value?.actions ?? []).map(fromPlugin);
  return [...OWN, ...added].filter((action) => action.kind === kind);
}
