import type { ModelKind } from '../../library/fields.js';
import type { IconName } from '../shared/icon.js';
import { lazy, type Lazy } from './lazy.js';

export interface ScreenEntry {
  title: string;
  View: Lazy<object>;
  /** A screen with an icon is in the sidebar. */
  icon?: IconName;
  /** What the search box looks for, on a screen that has it. */
  searches?: ModelKind;
}

export const SCREENS: ReadonlyMap<string, ScreenEntry> = new Map<string, ScreenEntry>([
  ['tracks', { title: 'Tracks', icon: 'tracks', searches: 'item', View: lazy(() => import('../tracks/screen.js')) }],
  ['albums', { title: 'Albums', icon: 'albums', searches: 'album', View: lazy(() => import('../albums/screen.js')) }],
  ['overview', { title: 'Overview', icon: 'overview', View: lazy(() => import('../overview/screen.js')) }],
  [
    'organize',
    { title: 'Organize', icon: 'organize', searches: 'item', View: lazy(() => import('../organize/screen.js')) },
  ],
  ['import', { title: 'Import', icon: 'import', View: lazy(() => import('../import/screen.js')) }],
  ['history', { title: 'History', icon: 'history', View: lazy(() => import('../history/screen.js')) }],
  ['plugins', { title: 'Plugins', icon: 'plugins', View: lazy(() => import('../plugins/screen.js')) }],
  ['settings', { title: 'Settings', icon: 'settings', View: lazy(() => import('../settings/screen.js')) }],
  ['album', { title: 'Album', View: lazy(() => import('../albums/album-page.js')) }],
  ['files', { title: 'Files left out', View: lazy(() => import('../folder/screen.js')) }],
]);

export const Console = lazy(() => import('../console/screen.js'));
export const EditDialog = lazy(() => import('../edit/edit-dialog.js'));
export const RemoveDialog = lazy(() => import('../history/remove-dialog.js'));
export const RecoveryPrompt = lazy(() => import('../history/recovery-prompt.js'));
export const SidePanels = lazy(() => import('../plugins/side-panels.js'));
export const Player = lazy(() => import('../player/player.js'));
