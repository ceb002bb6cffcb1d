import { ChardError, msg } from '../../api/index.js';
import type { Converting, ConvertOrder, ConvertSettings } from '../../api/convert.js';
import type { Command, CommandCall, CommandOption, PluginContext } from '../../api/index.js';
import { announce } from './events.js';
import { report } from './report.js';
import { sync } from './sync.js';

const OPTIONS: CommandOption[] = [
  { name: 'album', short: 'a', help: 'match albums instead of tracks' },
  { name: 'dest', short: 'd', value: 'DIR', help: 'the folder for the copies' },
  { name: 'format', short: 'f', value: 'FORMAT', help: 'mp3, opus, aac, alac, flac, ogg, wma, or one of the config' },
  {
    name: 'keep-new',
    short: 'k',
    help: 'keep the converted files in the library, and move the originals to the folder',
  },
  { name: 'pretend', short: 'p', help: 'show what would be done' },
  { name: 'yes', short: 'y', help: 'do not ask first' },
  { name: 'threads', short: 't', value: 'N', help: 'how many files to convert at once' },
  { name: 'link', short: 'l', help: 'make symbolic links to files that need no converting' },
  { name: 'hardlink', short: 'H', help: 'make hard links to files that need no converting' },
  { name: 'playlist', short: 'm', value: 'FILE', help: 'write a playlist of the copies, in the folder' },
  { name: 'force', short: 'F', help: 'convert every track, whatever its format' },
  { name: 'refresh', short: 'r', help: 'make a copy again if its source is newer' },
  {
    name: 'sync',
    help: 'keep the folder in step, as for a device: update what changed, and remove what no longer matches',
  },
  { name: 'from-playlist', value: 'FILE', help: 'take the tracks of a playlist, in its order' },
];

function settingsOf({ options }: CommandCall, config: ConvertSettings): ConvertSettings {
  const threads = options.value('threads');
  if (threads !== undefined && !/^[1-9]\d*$/.test(threads))
    throw new ChardError(
      msg('bad-threads', '--threads must be a whole number from 1 up, not "{value}".', { value: threads }),
    );
  const [link, hardlink] = [options.flag('link'), options.flag('hardlink')];
  return {
    ...config,
    format: options.value('format') ?? config.format,
    playlist: options.value('playlist') ?? config.playlist,
    threads: Number(threads ?? config.threads),
    keep_new: options.flag('keep-new') ?? config.keep_new,
    pretend: options.flag('pretend') ?? config.pretend,
    force: options.flag('force') ?? config.force,
    refresh: options.flag('refresh') ?? config.refresh,
    link: link ?? config.link,
    hardlink: hardlink ?? (!link && config.hardlink),
    // As in beets, covers are copied for albums.
    copy_album_art: config.copy_album_art && Boolean(options.flag('album') ?? options.flag('sync')),
  };
}

async function chosenTracks({ library }: PluginContext, converting: Converting, call: CommandCall): Promise<number[]> {
  const { options, query, console } = call;
  const matches = options.flag('album')
    ? library.albums(query).flatMap((album) => album.items().map(({ id }) => id))
    : [...library.ids('item', query)];
  const list = options.value('from-playlist');
  if (list === undefined) return matches;
  const { ids, unknown } = await converting.tracksOfPlaylist(converting.folderAt(list, call.resolvePath));
  for (const entry of unknown)
    console.note(`${console.paint('text_warning', 'warning:')} ${list}: no track is at "${entry}"`);
  const allowed = new Set(matches);
  return ids.filter((id) => allowed.has(id));
}

async function convert(
  context: PluginContext,
  converting: Converting,
  order: ConvertOrder,
  call: CommandCall,
): Promise<void> {
  const { library, format } = context;
  const { console, options, signal } = call;
  const { ids, settings } = order;
  if (ids.length === 0) {
    // A query such as format:FLAC no longer matches the tracks whose originals an earlier run had to leave.
    const rest =
      settings.keep_new &&
      !settings.pretend &&
      (await converting.convert({ ...order, settings: { ...settings, playlist: '' } }, { signal }));
    if (!rest || (!rest.batch && rest.problems.length === 0)) throw new ChardError(msg('no-match', 'nothing matches'));
    report(context, console, rest);
    if (rest.problems.length === 0) console.note('Nothing is left to convert. The earlier run is now finished.');
    return;
  }
  if (settings.pretend) {
    const { commands, problems } = await converting.pretend(order);
    for (const line of commands) console.print(line);
    return report(context, console, { problems: [], warnings: problems });
  }
  const albums = options.flag('album') && new Set(library.column('item', 'album_id', ids).map(Number));
  for (const line of albums ? format.models('album', [...albums]) : format.models('item', ids)) console.print(line);
  if (!options.flag('yes') && !(await console.confirm('Convert?', true))) return;

  const outcome = await converting.convert(order, { signal, onMade: announce(context) });
  report(context, console, outcome);
  if (!settings.quiet && (outcome.done > 0 || outcome.problems.length === 0))
    console.note(`${outcome.summary.message}.`);
  if (outcome.cancelled)
    console.note('Stopped part of the way. The same command does the rest, and "undo" takes it back.');
}

export function convertCommand(context: PluginContext, config: ConvertSettings): Command {
  return {
    name: 'convert',
    help: 'convert tracks to another format, or copy them to a device',
    usage: '[QUERY]',
    options: OPTIONS,
    async run(call) {
      const converting = await context.convert.load();
      const settings = settingsOf(call, config);
      const given = call.options.value('dest');
      if (!(given ?? settings.dest))
        throw new ChardError(
          msg('no-convert-dest', 'No convert destination is set. Give -d, or set dest under convert in the config.'),
        );
      const folder = given ? converting.folderAt(given, call.resolvePath) : converting.folderAt(settings.dest);
      converting.check(settings);
      const order = { ids: await chosenTracks(context, converting, call), settings, folder };
      await (call.options.flag('sync') ? sync : convert)(context, converting, order, call);
    },
  };
}
