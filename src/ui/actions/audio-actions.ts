import { additionsService } from '../plugins/additions.js';
import { fromPlugin, type ActionEntry } from './actions.js';

/** Audio work that asks something first. Each is loaded when it is chosen. */
const PAGE_ACTIONS: readonly ActionEntry[] = [];

/** What can be done with the sound of tracks, whether or not the plugins that do it are on. */
export async function audioActions(): Promise<ActionEntry[]> {
  return [...(await additionsService.listAudio()).map(fromPlugin), ...PAGE_ACTIONS];
}
