import { albumFolder } from '../../../albums/disc-folders.js';
import { isPlaceholder } from '../../../filenames/placeholders.js';
import { msg, type Message } from '../../../i18n/message.js';
import { respell, type Spelling } from '../../../text/best-spelling.js';
import { flatCaseOf } from '../../../text/letter-case.js';
import { spellingKey } from '../../../text/spelling.js';
import { groupBy } from '../../../util/group-by.js';
import { dirname } from '../../../util/path.js';
import { columnOf, proposeRewrite, rewriteField, type Rewrite } from '../text-fields.js';
import type { Kind, Search } from '../types.js';

interface Use {
  row: number;
  field: string;
  text: string;
}

const ID_FIELDS: Readonly<Record<string, string>> = {
  artist: 'mb_artistid',
  albumartist: 'mb_albumartistid',
  album: 'mb_albumid',
};

/** The uses of each name that has several spellings in these fields. */
async function disputedNames(search: Search, fields: readonly string[]): Promise<Use[][]> {
  const keys = new Map<string, string>();
  const [firsts, disputed] = [new Map<string, string>(), new Map<string, Use[]>()];
  const eachUse = async (visit: (text: string, row: number, field: string) => void): Promise<void> => {
    for (const field of fields) {
      const column = columnOf(search, field);
      for (let row = 0; row < column.length; row++) {
        if (row % 2048 === 0) await search.checkpoint();
        const value = column[row]!;
        if (typeof value !== 'string') for (const entry of value) visit(entry, row, field);
        else if (value) visit(value, row, field);
      }
    }
  };
  await eachUse((text) => {
    if (keys.has(text)) return;
    const key = spellingKey(text);
    keys.set(text, key);
    if (firsts.has(key)) disputed.set(key, []);
    else firsts.set(key, text);
  });
  if (disputed.size) await eachUse((text, row, field) => disputed.get(keys.get(text)!)?.push({ row, field, text }));
  const field = fields.includes('album') ? 'album' : 'artist';
  return [...disputed.values()].filter(([use]) => !isPlaceholder(field, use!.text));
}

const folderOf = ({ tracks }: Search, row: number): string => albumFolder(dirname(tracks.paths[row]!));

/** A value that was only now read off a file's name has no vote. */
function spellingsOf(search: Search, uses: readonly Use[], voter: 'album' | 'track'): Spelling[] {
  const { tracks } = search;
  const [titles, albums, albumIds] = [tracks.text('title'), tracks.text('album'), tracks.stored('album_id')];
  const places = new Map<unknown, string>();
  const placeOf = (row: number): string => {
    const key = albumIds[row] || tracks.paths[row];
    return places.get(key) ?? places.set(key, `${folderOf(search, row)}\0${spellingKey(albums[row]!)}`).get(key)!;
  };
  return Array.from(
    groupBy(uses, ({ text }) => text),
    ([text, own]) => {
      const tagged = own.filter(({ row, field }) => String(tracks.stored(field)[row] ?? '') !== '');
      const flat = flatCaseOf(text);
      const alike = flat ? own.filter(({ row }) => flatCaseOf(titles[row]!) === flat).length : 0;
      const ids = own.map(({ row, field }) => (ID_FIELDS[field] ? tracks.text(ID_FIELDS[field])[row]! : ''));
      return {
        text,
        votes: voter === 'track' ? tagged.length : new Set(tagged.map(({ row }) => placeOf(row))).size,
        tracks: new Set(own.map(({ row }) => row)).size,
        isCareless: alike * 2 > own.length,
        places: new Set(own.map(({ row }) => placeOf(row))),
        ids: new Set(ids.filter(Boolean)),
      };
    },
  );
}

function rewritesFor(spellings: readonly Spelling[], isOneThing: boolean): Map<string, Rewrite> {
  const rewrites = new Map<string, Rewrite>();
  let reason: Message | undefined;
  for (const [from, { to, sure }] of spellings.length > 1 ? respell(spellings, isOneThing) : []) {
    const count = spellings.reduce((sum, { text, tracks }) => sum + (text.normalize() === to ? tracks : 0), 0);
    reason ??= msg('other-spelling', '{count, plural, one {# track spells} other {# tracks spell}} it "{name}".', {
      count,
      name: to,
    });
    rewrites.set(from, { text: to, reason, sure });
  }
  return rewrites;
}

/** Artists and genres are one across the library. `followers` are respelt too, and have no vote. */
async function respellEverywhere(
  search: Search,
  fields: string[],
  followers: string[],
  isOneThing: boolean,
): Promise<void> {
  const rewrites = new Map<string, Rewrite>();
  for (const uses of await disputedNames(search, fields)) {
    await search.checkpoint();
    for (const [from, rewrite] of rewritesFor(spellingsOf(search, uses, 'album'), isOneThing))
      rewrites.set(from, rewrite);
  }
  for (const field of rewrites.size ? [...fields, ...followers] : [])
    await rewriteField(search, field, (text) => rewrites.get(text));
}

/** Of albums that are named alike, those of one artist are one. A compilation is known by its folder. */
function byOwner(search: Search, uses: readonly Use[]): Use[][] {
  const [artists, albumArtists] = [search.tracks.text('artist'), search.tracks.text('albumartist')];
  const owners = new Map<Use, string>();
  for (const [folder, here] of groupBy(uses, ({ row }) => folderOf(search, row))) {
    const keys = here.map(({ row }) => spellingKey(albumArtists[row] || artists[row]!));
    const count = new Set(keys).size;
    const isMixed = count > 2 && count * 2 > here.length;
    here.forEach((use, n) =>
      owners.set(use, isMixed || /^(?:various(?:artists)?|va|)$/.test(keys[n]!) ? `/${folder}` : keys[n]!),
    );
  }
  return [...groupBy(uses, (use) => owners.get(use)).values()];
}

async function respellAlbums(search: Search): Promise<void> {
  for (const named of await disputedNames(search, ['album'])) {
    await search.checkpoint();
    for (const uses of byOwner(search, named)) {
      if (uses.every(({ text }) => text === uses[0]!.text)) continue;
      const rewrites = rewritesFor(spellingsOf(search, uses, 'track'), false);
      for (const { row, field, text } of uses) proposeRewrite(search, row, field, text, (from) => rewrites.get(from));
    }
  }
}

export default {
  name: 'spelling',
  title: msg('tidy-spelling', 'Spellings'),
  description: msg('tidy-spelling-about', 'One spelling for an artist, album or genre that has several.'),
  async find(search) {
    await respellEverywhere(search, ['artist', 'albumartist'], ['artists', 'albumartists'], false);
    await respellAlbums(search);
    await respellEverywhere(search, ['genres'], [], true);
  },
} satisfies Kind;
