import type { ComponentType, FunctionComponent } from 'preact';
import type { ModelKind } from '../../library/fields.js';
import type { IconName } from '../shared/icon.js';
import { lazy } from './lazy.js';

const modules = import.meta.glob([
  '../*/screen.tsx',
  '../edit/{edit-dialog,cell-editor}.tsx',
  '../history/{remove-dialog,recovery-prompt}.tsx',
  '../plugins/side-panels.tsx',
  '../player/player.tsx',
  '../albums/album-page.tsx',
]);

function part<Props extends object = object>(path: string): FunctionComponent<Props> {
  const load = modules[`../${path}.tsx`];
  return load ? lazy(load as () => Promise<{ default: ComponentType<Props> }>) : () => null;
}

export interface ScreenEntry {
  title: string;
  View: FunctionComponent;
  /** A screen with an icon is in the sidebar. */
  icon?: IconName;
  /** What the search box looks for, on a screen that has it. */
  searches?: ModelKind;
}

export const SCREENS: ReadonlyMap<string, ScreenEntry> = new Map<string, ScreenEntry>([
  ['tracks', { title: 'Tracks', icon: 'tracks', searches: 'item', View: part('tracks/screen') }],
  ['albums', { title: 'Albums', icon: 'albums', searches: 'album', View: part('albums/screen') }],
  ['overview', { title: 'Overview', icon: 'overview', View: part('overview/screen') }],
  ['organize', { title: 'Organize', icon: 'organize', searches: 'item', View: part('organize/screen') }],
  ['import', { title: 'Import', icon: 'import', View: part('import/screen') }],
  ['history', { title: 'History', icon: 'history', View: part('history/screen') }],
  ['plugins', { title: 'Plugins', icon: 'plugins', View: part('plugins/screen') }],
  ['settings', { title: 'Settings', icon: 'settings', View: part('settings/screen') }],
  ['album', { title: 'Album', View: part('albums/album-page') }],
  ['files', { title: 'Files left out', View: part('folder/screen') }],
]);

export const Console = part<{ onClose: () => void }>('console/screen');
export const EditDialog = part<{ kind: ModelKind; ids: number[]; onClose: () => void }>('edit/edit-dialog');
export const CellEditor = part<{ id: number; field: string; onClose: () => void }>('edit/cell-editor');
export const RemoveDialog = part<{ ids: number[]; onClose: () => void }>('history/remove-dialog');
export const RecoveryPrompt = part('history/recovery-prompt');
export const SidePanels = part('plugins/side-panels');
export const Player = part('player/player');
