// Compares a device with the tracks that it should hold. It changes nothing.
import { mapAll } from '../../../changes/helpers.js';
import type { Problem } from '../../../changes/types.js';
import { msg } from '../../../i18n/message.js';
import type { Item } from '../../../library/types.js';
import { fileError } from '../../../platform/file-errors.js';
import { about, ChardError } from '../../../util/errors.js';
import { groupBy } from '../../../util/group-by.js';
import { legalPortableName } from '../../../util/legal-name.js';
import { foldPath } from '../../../util/path.js';
import type { Watch } from '../../../util/progress.js';
import type { OperationContext } from '../../context.js';
import { coverCandidates } from '../../covers/find.js';
import { Converter, streamOf } from '../converter.js';
import { coverFiles } from '../cover-files.js';
import { distinctPaths, stemsOf } from '../names.js';
import { problemAt } from '../run.js';
import type { ConvertSettings } from '../settings.js';
import { Device, stampOf, type DeviceFolder, type Entry } from './record.js';

export interface DeviceWrite {
  action: 'convert' | 'copy' | 'cover';
  id: number;
  /** On the device. */
  path: string;
  stamp: string;
  /** An older copy is there. */
  replaces: boolean;
}

export interface DeviceRemoval {
  path: string;
  size: number;
  /** The track's new copy, which must be there first. */
  after?: string;
}

export interface DevicePlan {
  converter: Converter;
  device: Device;
  writes: DeviceWrite[];
  removals: DeviceRemoval[];
  /** How many tracks are as they should be. */
  unchanged: number;
  /** Files that are the user's, and stay. */
  kept: Problem[];
  problems: Problem[];
  /** For each track in order, the paths at which a copy may be, best first. */
  tracks: { id: number; paths: string[] }[];
  playlist?: string;
}

export const changedByUser = (path: string): Problem => ({
  path,
  ...msg('device-file-changed', '"{path}" was changed on the device, and is left as it is.', { path }),
});

export const notOurs = (path: string): Problem => ({
  path,
  ...msg('device-file-foreign', '"{path}" was not put there by this library, and is left as it is.', { path }),
});

function playlistPath({ playlist }: ConvertSettings): string | undefined {
  const names = playlist.split(/[/\\]/).filter((name) => name && !/^\.+$/.test(name));
  if (names.length === 0) return undefined;
  const path = names.join('/');
  return (/\.m3u8?$/i.test(path) ? path : `${path}.m3u8`).split('/').map(legalPortableName).join('/');
}

/** All that a copy is made from, so that any change to it is seen. */
class Stamps {
  private readonly covers = new Map<string, Promise<unknown>>();

  constructor(private readonly converter: Converter) {}

  async ofTrack(item: Item, converts: boolean): Promise<string> {
    const { context, settings, encoder, tagging } = this.converter;
    const file = await context.host.files.stat(item.path);
    if (!file) throw fileError('missing', item.path);
    const tags = Object.entries(tagging.tagsAmong(item.values())).sort(([a], [b]) => (a < b ? -1 : 1));
    return stampOf([
      [file.size, file.mtime],
      converts && encoder.words(streamOf(item), false),
      settings.write_metadata && [tags, settings.id3v23],
      settings.embed && (await this.ofCover(item)),
    ]);
  }

  ofCover(item: Item): Promise<unknown> {
    const { context, settings } = this.converter;
    const model = item.album() ?? item;
    const key = model.kind + model.id;
    const known =
      this.covers.get(key) ??
      coverCandidates(context, model).then((found) => [
        settings.album_art_maxwidth,
        found.filter(({ source }) => source !== 'tags').map(({ file }) => [file.size, file.lastModified]),
      ]);
    this.covers.set(key, known);
    return known;
  }
}

export async function planDevice(
  context: OperationContext,
  { ids, settings, folder }: { ids: ArrayLike<number>; settings: ConvertSettings; folder: DeviceFolder },
  { signal, checkpoint, onProgress }: Watch = {},
): Promise<DevicePlan> {
  const { library } = context;
  const items = [...new Set(Array.from(ids))].flatMap((id) => library.item(id) ?? []);
  // A slip in a search must not empty the device.
  if (items.length === 0)
    throw new ChardError(msg('device-no-tracks', 'No track matches, so the device is left as it is.'));
  const converter = new Converter(context, settings);
  const device = await Device.open(library, folder);
  const entries = device.entries();
  const spelling = new Map([...entries.keys()].map((path) => [foldPath(path), path]));
  const playlist = playlistPath(settings);
  const plan: DevicePlan = {
    converter,
    device,
    writes: [],
    removals: [],
    unchanged: 0,
    kept: [],
    problems: [],
    tracks: [],
    playlist,
  };

  const stems = stemsOf(
    library,
    items.map(({ id }) => id),
    settings,
    legalPortableName,
  );
  const wanted = new Map<number, string>();
  for (const item of items) {
    const stem = stems.get(item.id)!;
    if (typeof stem === 'string') wanted.set(item.id, stem + converter.extensionFor(item));
    else plan.problems.push({ path: item.path, ...about(item.path, stem) });
  }
  const owned = [...entries].flatMap(([path, { item }]) =>
    item !== undefined && stems.has(item) ? [[path, item] as const] : [],
  );
  const owners = new Map(owned.map(([path, item]) => [foldPath(path), item]));
  // FAT takes two spellings for one name, so a file keeps the one that it has.
  const spelt = (path: string): string => spelling.get(foldPath(path)) ?? path;
  const paths = new Map([...distinctPaths(wanted, owners, legalPortableName)].map(([id, path]) => [id, spelt(path)]));
  const stamps = new Stamps(converter);

  async function compare(write: Omit<DeviceWrite, 'replaces'>): Promise<DeviceWrite[]> {
    const { path, stamp, action } = write;
    const entry = entries.get(path);
    const found = await device.look(path, entry ?? {}, entry?.written?.stamp === stamp ? 'size' : 'time');
    if (found.state === 'changed') plan.kept.push(entry ? changedByUser(path) : notOurs(path));
    else if (found.state !== 'ours' || found.content.stamp !== stamp)
      return [{ ...write, replaces: found.state === 'ours' }];
    else if (action !== 'cover') plan.unchanged++;
    return [];
  }

  let done = 0;
  const trackWrites = await mapAll(paths, async ([id, path]) => {
    await checkpoint?.();
    signal?.throwIfAborted();
    onProgress?.({ done: done++, total: paths.size });
    const item = library.item(id);
    if (!item) return [];
    try {
      const converts = converter.converts(item);
      return await compare({
        action: converts ? 'convert' : 'copy',
        id,
        path,
        stamp: await stamps.ofTrack(item, converts),
      });
    } catch (cause) {
      plan.problems.push(problemAt(item.path, cause));
      return [];
    }
  });
  const placed = [...paths].map(([id, path]) => ({ id, path }));
  const covers = (await coverFiles(converter, placed, { legalName: legalPortableName })).map((one) => ({
    ...one,
    path: spelt(one.path),
  }));
  const coverWrites = await mapAll(covers, async ({ id, path }) => {
    const item = library.item(id);
    return item ? compare({ action: 'cover', id, path, stamp: await stampOf(await stamps.ofCover(item)) }) : [];
  });
  const order = new Map(items.map(({ id }, n) => [id, n]));
  plan.writes = [...trackWrites.flat(), ...coverWrites.flat()].sort((a, b) => order.get(a.id)! - order.get(b.id)!);
  if (plan.writes.some(({ action }) => action === 'convert')) converter.requireProgram();

  plan.playlist &&= spelt(plan.playlist);
  const staying = new Set([...paths.values(), ...covers.map(({ path }) => path), plan.playlist]);
  const leaving = [...entries].filter(([path]) => !staying.has(path));
  plan.removals = (await mapAll(leaving, ([path, entry]) => removalOf(plan, path, entry, stems, paths))).flat();
  const former = groupBy(owned, ([, item]) => item);
  plan.tracks = items.map(({ id }) => ({
    id,
    paths: [paths.get(id) ?? [], (former.get(id) ?? []).map(([path]) => path)].flat(),
  }));
  return plan;
}

/** The copy of a track that is still wanted stays until its successor is there. One with no size is only forgotten. */
async function removalOf(
  { device, kept }: DevicePlan,
  path: string,
  entry: Entry,
  wanted: ReadonlyMap<number, unknown>,
  paths: ReadonlyMap<number, string>,
): Promise<DeviceRemoval[]> {
  const after = paths.get(entry.item ?? 0);
  if (after === undefined && wanted.has(entry.item ?? 0)) return [];
  const { state, stat } = await device.look(path, entry, 'time');
  if (state === 'changed') kept.push(changedByUser(path));
  return [{ path, size: state === 'ours' ? stat.size : 0, after }];
}
