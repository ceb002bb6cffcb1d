import { additionsService } from '../plugins/additions.js';
import { phrase } from '../state/language.js';
import { fromPlugin, type ActionEntry } from './actions.js';

/** Audio work that asks something first. Each is loaded when it is chosen. */
const PAGE_ACTIONS: readonly ActionEntry[] = [
  {
    id: 'convert',
    kind: 'item',
    label: phrase('Convert…'),
    hint: phrase('Make copies in another format, or convert the files themselves.'),
    run: async (ids) => (await import('../convert/open.js')).openConvert(ids),
  },
  {
    id: 'device',
    kind: 'item',
    label: phrase('Copy to a device…'),
    hint: phrase('Keep a phone, a player or a card in step with these tracks.'),
    run: async (ids) => (await import('../convert/open.js')).openDevice(ids),
  },
];

const SHOW_SOUND: ActionEntry = {
  id: 'sound',
  kind: 'item',
  label: phrase('Show the sound'),
  hint: phrase('Waveform, loudness and spectrum.'),
  run: async (ids) => (await import('../sound/dialog.js')).showSound(ids),
};

/** What can be done with the sound of tracks, whether or not the plugins that do it are on. */
export async function audioActions(): Promise<ActionEntry[]> {
  return [SHOW_SOUND, ...(await additionsService.listAudio()).map(fromPlugin), ...PAGE_ACTIONS];
}
