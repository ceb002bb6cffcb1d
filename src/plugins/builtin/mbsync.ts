import type { Album, AlbumInfo, CommandCall, Item, MetadataSource, PluginContext } from '../api/index.js';
import { ChardError, msg, reasonOf } from '../api/index.js';
import type { PluginManifest, RowChange, TrackInfo } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'mbsync',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Fetches the latest metadata for albums and singletons that have MusicBrainz ids.',
  category: 'metadata',
};

/** The source that it was tagged from goes first. */
async function ask<Info>(
  { sources }: PluginContext,
  model: Album | Item,
  question: (source: MetadataSource) => Promise<Info | undefined> | undefined,
): Promise<Info | undefined> {
  const own = sources.filter(({ name }) => name === model.get('data_source'));
  for (const source of own.length ? own : sources) {
    const info = await question(source);
    if (info) return info;
  }
  return undefined;
}

/** A recording may be on a release twice: its disc and number then tell which is meant. */
function trackOf(item: Item, { tracks }: AlbumInfo): TrackInfo | undefined {
  const [releaseTrack, recording] = [item.stored('mb_releasetrackid'), item.stored('mb_trackid')];
  const exact = tracks.find((track) => releaseTrack && track.release_track_id === releaseTrack);
  const takes = tracks.filter((track) => recording && track.track_id === recording);
  if (exact || takes.length < 2) return exact ?? takes[0];
  const number = item.stored('track');
  return takes.find(
    ({ medium, medium_index, index }) =>
      medium === item.stored('disc') && [medium_index, index].includes(Number(number)),
  );
}

async function sync(
  context: PluginContext,
  model: Album | Item,
  call: CommandCall,
): Promise<(RowChange | undefined)[]> {
  const { library } = context;
  const { console, options, signal } = call;
  const name = context.format.model(model, options.value('format'));
  const skip = (reason: string): [] => (console.note(`${name} is skipped: ${reason}.`), []);
  const field = model.kind === 'album' ? 'mb_albumid' : 'mb_trackid';
  const id = String(model.stored(field) ?? '');
  if (!id) return skip(`it has no ${field}`);

  // One answer that the checks refuse must not cost the others.
  const checked = (changes: (RowChange | undefined)[]): Promise<(RowChange | undefined)[]> =>
    context.albums.planEdit(changes).then(
      () => changes,
      (cause: unknown) => (console.fail(`${name} is skipped: ${reasonOf(cause).message}`), []),
    );

  if (model.kind === 'item') {
    const info = await ask(context, model, (source) => source.trackForId?.(id, signal));
    if (!info) return skip(`recording ${id} was not found`);
    await context.emit('trackinfo_received', { info });
    return checked([library.editing('item', model.id, context.trackFields(info))]);
  }
  const info = await ask(context, model, (source) => source.albumForId?.(id, signal));
  if (!info) return skip(`release ${id} was not found`);
  await context.emit('albuminfo_received', { info });
  const shared = context.albumFields(info);
  return checked([
    library.editing('album', model.id, shared),
    ...model.items().map((item) => {
      const track = trackOf(item, info);
      return library.editing('item', item.id, track ? context.trackFields(track, info) : shared);
    }),
  ]);
}

function show({ format }: PluginContext, { console, options }: CommandCall, change: RowChange): void {
  const [name] = format.models(change.kind, [change.id], options.value('format'));
  console.print([name, ...format.differences(change, console).map((line) => `  ${line}`)].join('\n'));
}

export function setup(context: PluginContext): void {
  context.add.command({
    name: 'mbsync',
    help: 'update metadata from MusicBrainz',
    usage: '[QUERY]',
    options: [
      { name: 'pretend', short: 'p', help: 'show all changes but do nothing' },
      { name: 'move', short: 'm', help: 'move files in the library directory' },
      { name: 'nomove', short: 'M', negates: 'move', help: "don't move files in the library" },
      { name: 'write', short: 'w', help: 'write updated metadata to files' },
      { name: 'nowrite', short: 'W', negates: 'write', help: "don't write updated metadata to files" },
      { name: 'format', short: 'f', value: 'FORMAT', help: 'print with a custom format' },
    ],
    async run(call) {
      const { library, config } = context;
      const { console, options, query } = call;
      if (!context.sources.length) {
        throw new ChardError(msg('no-source', 'No metadata source is on: add musicbrainz to plugins.'));
      }
      const models = [...library.items(query).filter((item) => !item.album()), ...library.albums(query)];
      const changes: RowChange[] = [];
      await console.progress('Asking', async ({ onProgress, signal }) => {
        for (const [done, model] of models.entries()) {
          onProgress?.({ done, total: models.length });
          try {
            changes.push(...(await sync(context, model, call)).filter((change) => change !== undefined));
          } catch (cause) {
            signal?.throwIfAborted();
            // What has been fetched is still worth keeping.
            return console.fail(`${(cause as Error).message} (${models.length - done} not updated)`);
          }
        }
      });
      for (const change of changes) show(context, call, change);
      if (options.flag('pretend') || !changes.length) return;
      const write = options.flag('write') ?? config.import.write;
      const move = options.flag('move') ?? (config.import.move || config.import.copy);
      const label = msg('mbsync', 'Update from MusicBrainz');
      await call.apply(await context.albums.planEdit(changes, { write, move, label }));
    },
  });
}
