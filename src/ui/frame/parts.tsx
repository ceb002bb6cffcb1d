import { computed } from '@preact/signals';
import type { Text } from '../../i18n/message.js';
import type { ModelKind } from '../../library/fields.js';
import { additions } from '../plugins/additions.js';
import type { IconName } from '../shared/icon.js';
import { phrase } from '../state/language.js';
import { lazy, type Lazy } from './lazy.js';

export interface ScreenEntry {
  title: Text;
  View: Lazy<object>;
  /** A screen with an icon is in the sidebar. */
  icon?: IconName;
  /** What the search box looks for, on a screen that has it. */
  searches?: ModelKind;
}

export const SCREENS: ReadonlyMap<string, ScreenEntry> = new Map<string, ScreenEntry>([
  [
    'tracks',
    { title: phrase('Tracks'), icon: 'tracks', searches: 'item', View: lazy(() => import('../tracks/screen.js')) },
  ],
  [
    'albums',
    { title: phrase('Albums'), icon: 'albums', searches: 'album', View: lazy(() => import('../albums/screen.js')) },
  ],
  ['overview', { title: phrase('Overview'), icon: 'overview', View: lazy(() => import('../overview/screen.js')) }],
  ['tidy', { title: phrase('Tidy'), icon: 'tidy', searches: 'item', View: lazy(() => import('../tidy/screen.js')) }],
  [
    'organize',
    {
      title: phrase('Organize'),
      icon: 'organize',
      searches: 'item',
      View: lazy(() => import('../organize/screen.js')),
    },
  ],
  ['import', { title: phrase('Import'), icon: 'import', View: lazy(() => import('../import/screen.js')) }],
  [
    'device',
    { title: phrase('Copy to a device'), icon: 'device', View: lazy(() => import('../convert/device-screen.js')) },
  ],
  ['history', { title: phrase('History'), icon: 'history', View: lazy(() => import('../history/screen.js')) }],
  ['plugins', { title: phrase('Plugins'), icon: 'plugins', View: lazy(() => import('../plugins/screen.js')) }],
  ['settings', { title: phrase('Settings'), icon: 'settings', View: lazy(() => import('../settings/screen.js')) }],
  ['album', { title: phrase('Album'), View: lazy(() => import('../albums/album-page.js')) }],
  ['files', { title: phrase('Files left out'), View: lazy(() => import('../folder/screen.js')) }],
]);

/** No screen of Chard's own may start with this. */
export const PLUGIN_SCREEN = 'plugin/';

const PluginScreen = lazy(() => import('../plugins/plugin-screen.js'));

/** Chard's own, then those of the active plugins. */
export const screens = computed((): ReadonlyMap<string, ScreenEntry> => {
  const added = (additions.value?.screens ?? []).map(({ id, title }): [string, ScreenEntry] => [
    `${PLUGIN_SCREEN}${id}`,
    {
      title,
      icon: 'file',
      View: Object.assign(() => <PluginScreen id={id} title={title} />, { preload: PluginScreen.preload }),
    },
  ]);
  return new Map([...SCREENS, ...added]);
});

export const Console = lazy(() => import('../console/screen.js'));
export const EditDialog = lazy(() => import('../edit/edit-dialog.js'));
export const RemoveDialog = lazy(() => import('../history/remove-dialog.js'));
export const RecoveryPrompt = lazy(() => import('../history/recovery-prompt.js'));
export const SidePanels = lazy(() => import('../plugins/side-panels.js'));
export const Player = lazy(() => import('../player/player.js'));
