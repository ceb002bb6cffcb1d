import { ChardError, msg } from '../api/index.js';
import type { Album, CommandCall, PluginContext, PluginManifest, Values } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'missing',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Lists the tracks that albums lack, and the albums that artists lack.',
  category: 'library',
};

function missingCounts({ findIncompleteAlbums }: PluginContext, among: ArrayLike<number>): number[] {
  const incomplete = findIncompleteAlbums({ among, by: 'albumtotal' });
  const counts = new Map(incomplete.map(({ id, present, expected }) => [id, expected - present]));
  return Array.from(among, (id) => counts.get(id) ?? 0);
}

/** From the album's metadata source. `undefined` when none knows it. */
async function lookUpGaps(
  { sources }: PluginContext,
  album: Album,
  signal: AbortSignal,
): Promise<Values[] | undefined> {
  const id = String(album.get('mb_albumid') ?? '');
  for (const source of id ? sources : []) {
    const release = await source.albumForId?.(id, signal);
    if (!release) continue;
    const owned = new Set(album.items().map((item) => item.get('mb_trackid')));
    return release.tracks
      .filter(({ track_id }) => !owned.has(track_id))
      .map((track) => ({
        title: track.title ?? '',
        artist: track.artist ?? release.artist ?? '',
        track: track.index ?? 0,
        tracktotal: release.tracks.length,
        disc: track.medium ?? 0,
        length: track.length ?? 0,
        mb_trackid: track.track_id ?? '',
      }));
  }
  return undefined;
}

/** With no source to ask, a track is named by its number. */
function numberedGaps({ missingTrackNumbers }: PluginContext, album: Album): Values[] {
  return missingTrackNumbers(album.id).map(({ disc, track, tracktotal }) => {
    const title = disc ? `(disc ${disc}, track ${track})` : `(track ${track})`;
    return { title, artist: album.get('albumartist') ?? '', disc, track, tracktotal };
  });
}

async function missingAlbums(
  { library, sources }: PluginContext,
  { console, query, signal }: CommandCall,
): Promise<string[]> {
  const source = sources.find((each) => each.albumsOfArtist);
  if (!source?.albumsOfArtist)
    throw new ChardError(msg('needs-plugin', 'Finding missing albums needs the musicbrainz plugin.'));
  const owned = new Set(library.column('album', 'mb_releasegroupid', library.ids('album')));
  const artists = new Map(
    library.albums(query).map((album) => [album.get('mb_albumartistid') || album.get('albumartist'), album]),
  );
  const lines: string[] = [];
  for (const album of artists.values()) {
    const [name, id] = [album.get('albumartist'), album.get('mb_albumartistid')];
    if (!id) console.note(`${name} has no MusicBrainz id, and is skipped.`);
    for (const group of id ? await source.albumsOfArtist(String(id), signal) : []) {
      if (!owned.has(group.releasegroup_id)) lines.push(`${name} - ${group.album}`);
    }
  }
  return lines;
}

export function setup(context: PluginContext): void {
  const defaults = context.options({ count: false, total: false, album: false, format: '' });
  const { library, config } = context;
  context.add.type('album', 'missing', { kind: 'integer' });
  context.add.field('album', 'missing', { compute: (ids) => missingCounts(context, ids) });

  context.add.command({
    name: 'missing',
    aliases: ['miss'],
    help: 'list missing tracks',
    usage: '[QUERY]',
    options: [
      { name: 'count', short: 'c', help: 'count them for each album' },
      { name: 'total', short: 't', help: 'print only their total' },
      { name: 'album', short: 'a', help: "list the artists' missing albums instead" },
      { name: 'format', short: 'f', value: 'FORMAT', help: 'print with this template' },
    ],
    async run(call) {
      const { console, options, query, signal } = call;
      const isOn = (name: 'count' | 'total' | 'album'): boolean => options.flag(name) ?? defaults[name];
      const template = options.value('format') ?? defaults.format;
      if (isOn('album')) {
        const lines = await missingAlbums(context, call);
        for (const line of isOn('total') ? [String(lines.length)] : lines) console.print(line);
        return;
      }
      const ids = library.ids('album', query);
      const counts = missingCounts(context, ids);
      if (isOn('total')) return console.print(String(counts.reduce((sum, count) => sum + count, 0)));
      for (const [n, id] of ids.entries()) {
        const album = library.album(id);
        if (!album || !counts[n]) continue;
        if (isOn('count')) {
          console.print(`${context.format.model(album, template)}: ${counts[n]}`);
          continue;
        }
        for (const track of (await lookUpGaps(context, album, signal)) ?? numberedGaps(context, album)) {
          const shown = Object.entries({ ...album.values(), ...track }).map(
            ([field, value]) => [field, library.templates.formatValue('item', field, value)] as const,
          );
          console.print(await context.render(template || config.format_item, Object.fromEntries(shown)));
        }
      }
    },
  });
}
