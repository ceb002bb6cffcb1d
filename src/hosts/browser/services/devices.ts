import { get, update } from 'idb-keyval';
import { msg } from '../../../i18n/message.js';
import { deviceOverlaps } from '../../../operations/convert/destination.js';
import { planDevice, type DevicePlan } from '../../../operations/convert/device/plan.js';
import { previewOf, type DevicePreview } from '../../../operations/convert/device/preview.js';
import { syncDevice, type DeviceOutcome } from '../../../operations/convert/device/sync.js';
import { tracksOfPlaylist } from '../../../operations/convert/playlist-tracks.js';
import { findLists } from '../../../operations/playlists/find.js';
import { isCueSheet } from '../../../playlists/formats.js';
import { ChardError } from '../../../util/errors.js';
import { settingsFor, type FormatChoice } from '../convert-choice.js';
import { createBrowserFileSystem } from '../file-system.js';
import type { Workspace } from '../types.js';

export interface DeviceChoice extends FormatChoice {
  /** Which of the next three names the tracks. */
  source: 'search' | 'playlist' | 'tracks';
  query: string;
  list: string;
  ids: number[];
  /** The name of the playlist on the device. Empty for none. */
  playlist: string;
}

/** A folder that the user has picked, with what was last copied to it. */
export interface KnownDevice {
  id: string;
  handle: FileSystemDirectoryHandle;
  choice?: DeviceChoice;
}

export interface DeviceComparison extends DevicePreview {
  /** For `copy`. */
  plan: number;
  /** The count of lines, of which only the first are sent. */
  total: number;
  /** The entries of the chosen playlist that name no track. */
  unknown: string[];
}

export interface DevicesService {
  /** The one that was used last comes first. */
  list(): Promise<KnownDevice[]>;
  /** Gives its id. */
  add(handle: FileSystemDirectoryHandle): Promise<string>;
  /** Its files stay. */
  forget(id: string): Promise<void>;
  playlists(): Promise<string[]>;
  compare(id: string, choice: DeviceChoice): Promise<DeviceComparison>;
  /** Does what that comparison showed, and nothing else. */
  copy(plan: number): Promise<DeviceOutcome>;
}

const LINES_SHOWN = 500;

export default function devicesService({ session, folder: music, closed }: Workspace): DevicesService {
  const key = `devices/${music.id}`;
  const list = async (): Promise<KnownDevice[]> => (await get<KnownDevice[]>(key)) ?? [];
  const others = (devices: KnownDevice[] = [], id: string): KnownDevice[] => devices.filter((one) => one.id !== id);
  const remember = (device: KnownDevice): Promise<void> =>
    update<KnownDevice[]>(key, (devices) => [device, ...others(devices, device.id)]);
  let latest: { number: number; plan: DevicePlan; device: KnownDevice } | undefined;
  let comparisons = 0;

  async function tracksOf(choice: DeviceChoice): Promise<{ ids: ArrayLike<number>; unknown: string[] }> {
    if (choice.source === 'playlist') return tracksOfPlaylist(session, choice.list);
    return { ids: choice.source === 'tracks' ? choice.ids : session.library.ids('item', choice.query), unknown: [] };
  }

  return {
    list,
    async add(handle) {
      if (music.handle && ((await music.handle.resolve(handle)) ?? (await handle.resolve(music.handle))))
        throw deviceOverlaps(handle.name);
      let device: KnownDevice = { id: crypto.randomUUID(), handle };
      for (const known of await list()) if (await known.handle.isSameEntry(handle)) device = { ...known, handle };
      await remember(device);
      return device.id;
    },
    forget: (id) => update<KnownDevice[]>(key, (devices) => others(devices, id)),
    playlists: async () => (await findLists(session.host.files)).paths.filter((path) => !isCueSheet(path)),

    async compare(id, choice) {
      const number = ++comparisons;
      const known = (await list()).find((one) => one.id === id);
      if (!known) throw new ChardError(msg('device-forgotten', 'Choose the device’s folder again.'));
      const { ids, unknown } = await tracksOf(choice);
      const settings = { ...settingsFor(session, choice), playlist: choice.playlist };
      const folder = { files: createBrowserFileSystem(known.handle), root: '', name: known.handle.name, place: id };
      const plan = await planDevice(session, { ids, settings, folder }, { signal: closed });
      if (number === comparisons) latest = { number, plan, device: { ...known, choice } };
      const { lines, ...preview } = previewOf(plan);
      return { ...preview, lines: lines.slice(0, LINES_SHOWN), total: lines.length, plan: number, unknown };
    },

    async copy(number) {
      if (latest?.number !== number)
        throw new ChardError(msg('device-plan-stale', 'The list has changed. Look at it again, then copy.'));
      const { plan, device } = latest;
      latest = undefined;
      await remember(device);
      return syncDevice(session, plan);
    },
  };
}
