import { msg } from '../api/index.js';
import type { PluginContext, PluginManifest, Values } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'ftintitle',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Moves featured artists from the artist to the title.',
  category: 'tags',
};

const FEATURING = ['ft', 'ft.', 'feat', 'feat.', 'featuring'];
/** In a title these are ordinary words. */
const JOINING = ['with', 'vs', 'vs.', 'and', 'con', '&'];
const VERSION_WORDS = `abridged acapella club demo edit edition extended instrumental live mix radio release remaster
  remastered remix rmx unabridged unreleased version vip`.split(/\s+/);

const DEFAULTS = {
  auto: true,
  drop: false,
  format: 'feat. {0}',
  keep_in_artist: false,
  preserve_album_artist: true,
  custom_words: [] as string[],
  bracket_keywords: VERSION_WORDS,
};
type Options = typeof DEFAULTS;

const anyOf = (words: string[]): string => words.map((word) => word.replace(/[$(-+.?[-^{-}]/g, '\\$&')).join('|');
const separator = (words: string[]): RegExp => new RegExp(`[\\s([]+(?:${anyOf(words)})\\s+`, 'i');

/** The main artist, and the rest if there is one. "feat." wins over a mere "&" before it. */
function split(artist: string, { custom_words }: Options, joining = JOINING): [string, string?] {
  const featuring = [...FEATURING, ...custom_words];
  const found = separator(featuring).exec(artist) ?? separator([...featuring, ...joining]).exec(artist);
  if (!found) return [artist.trim()];
  const rest = artist.slice(found.index + found[0].length).trim();
  return [artist.slice(0, found.index).trim(), /[([]/.test(found[0]) ? rest.replace(/[)\]]$/, '') : rest];
}

/** The album artist is taken whole, so that "Simon & Garfunkel feat. X" keeps both its members. */
function credit(artist: string, albumArtist: string, options: Options): [string, string?] {
  const at = albumArtist ? artist.indexOf(albumArtist) : -1;
  if (at >= 0) {
    const [before, guests] = split(artist.slice(at + albumArtist.length), options);
    if (guests && !before) return [albumArtist, guests];
    const [lead, rest] = split(artist.slice(0, at), options);
    if (lead && rest === '') return [albumArtist, lead];
  }
  return split(artist, options, []);
}

/** Before a bracket such as "(Live)", which speaks of the whole title. */
function withGuests(title: string, guests: string, { format, bracket_keywords }: Options): string {
  const text = format.replace(/\{0?\}/g, () => guests);
  const keyword = bracket_keywords.length > 0 ? `\\b(?:${anyOf(bracket_keywords)})\\b` : '';
  const at = title.search(new RegExp(`\\s*[([<{](?=[^)\\]>}]*${keyword})`, 'i'));
  return at > 0 ? `${title.slice(0, at)} ${text} ${title.slice(at).trim()}` : `${title} ${text}`;
}

function changesFor(values: Values, options: Options): Values {
  const [artist = '', albumArtist = '', title = '', sortName = ''] = [
    'artist',
    'albumartist',
    'title',
    'artist_sort',
  ].map((field) => String(values[field] ?? '').trim());
  if (options.preserve_album_artist && artist === albumArtist) return {};
  const [lead, guests] = credit(artist, artist === albumArtist ? '' : albumArtist, options);
  if (!guests) return {};
  const isInTitle = split(title, options, [])[1] !== undefined;
  return {
    ...(!options.keep_in_artist && {
      artist: lead,
      artist_sort: split(sortName, options, lead === split(lead, options)[0] ? JOINING : [])[0],
    }),
    ...(!options.drop && !isInTitle && { title: withGuests(title, guests, options) }),
  };
}

export function setup(context: PluginContext): void {
  const options = context.options(DEFAULTS);
  const { library } = context;

  if (options.auto) {
    context.add.importStage({
      run({ tracks }) {
        for (const { values } of tracks) Object.assign(values, changesFor(values, options));
      },
    });
  }

  context.add.command({
    name: 'ftintitle',
    help: 'move featured artists to the title',
    usage: '[QUERY]',
    options: [{ name: 'drop', short: 'd', help: 'drop them instead' }],
    async run({ apply, console, options: given, query }) {
      const settings = { ...options, drop: given.flag('drop') ?? options.drop };
      const changes = library
        .items(query)
        .map((item) => library.editing('item', item.id, changesFor(item.values(), settings)));
      for (const change of changes) {
        for (const line of change ? context.format.differences(change, console) : []) console.print(line);
      }
      const { write } = context.config.import;
      await apply(
        await context.changes.planEdit(changes, {
          write,
          label: msg('move-featured-artists', 'Move featured artists'),
        }),
      );
    },
  });
}
