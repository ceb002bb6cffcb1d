import { albumFolder } from '../../../albums/disc-folders.js';
import { isPlaceholder } from '../../../filenames/placeholders.js';
import { isList } from '../../../library/values.js';
import { msg, type Message } from '../../../i18n/message.js';
import { respell, type Spelling } from '../../../text/best-spelling.js';
import { flatCaseOf } from '../../../text/letter-case.js';
import { differenceOf, spellingKey } from '../../../text/spelling.js';
import { groupBy } from '../../../util/group-by.js';
import { dirname } from '../../../util/path.js';
import { columnOf, proposeRewrite, storedAt, type Rewrite } from '../text-fields.js';
import type { Kind, Search } from '../types.js';
import { proposeForTypos } from '../typos.js';

interface Use {
  row: number;
  field: string;
  text: string;
  /** The MusicBrainz id beside it. Only the first use of a spelling has it. */
  id?: string;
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
  let last = '';
  await eachUse((text) => {
    if (text === last || keys.has((last = text))) return;
    const key = spellingKey(text);
    keys.set(text, key);
    if (firsts.has(key)) disputed.set(key, []);
    else firsts.set(key, text);
  });
  if (disputed.size) await eachUse((text, row, field) => disputed.get(keys.get(text)!)?.push({ row, field, text }));
  const field = fields.includes('album') ? 'album' : 'artist';
  return [...disputed.values()].filter(([use]) => !isPlaceholder(field, use!.text));
}

async function readIds(search: Search, names: readonly Use[][]): Promise<void> {
  const firsts = names.flatMap((uses) => {
    const seen = new Set<string>();
    return uses.filter(({ text }) => seen.size < seen.add(text).size);
  });
  for (const [field, idField] of Object.entries(ID_FIELDS)) {
    await search.checkpoint();
    const uses = firsts.filter((use) => use.field === field);
    storedAt(
      search,
      idField,
      uses.map(({ row }) => row),
    ).forEach((id, n) => (uses[n]!.id = String(id ?? '')));
  }
}

const folderOf = ({ tracks }: Search, row: number): string => albumFolder(dirname(tracks.paths[row]!));

/** A value that was only now read off a file's name has no vote. */
function isTagged({ tracks }: Search, { row, field, text }: Use): boolean {
  const stored = tracks.stored(field)[row];
  if (stored === text) return true;
  return String(stored ?? '') !== '' && !isPlaceholder(field === 'album' ? field : 'artist', String(stored));
}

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
      const tagged = own.filter((use) => isTagged(search, use));
      const flat = flatCaseOf(text);
      const alike = flat ? own.filter(({ row }) => flatCaseOf(titles[row]!) === flat).length : 0;
      return {
        text,
        votes: voter === 'track' ? tagged.length : new Set(tagged.map(({ row }) => placeOf(row))).size,
        tracks: new Set(own.map(({ row }) => row)).size,
        isCareless: alike * 2 > own.length,
        places: new Set(own.map(({ row }) => placeOf(row))),
        id: own[0]!.id ?? '',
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
  const rule = (text: string): Rewrite | undefined => rewrites.get(text);
  const rows = new Set<number>();
  const names = await disputedNames(search, fields);
  await readIds(search, names);
  for (const uses of names) {
    await search.checkpoint();
    for (const [from, rewrite] of rewritesFor(spellingsOf(search, uses, 'album'), isOneThing))
      rewrites.set(from, rewrite);
    for (const { row, text } of uses) if (rewrites.has(text)) rows.add(row);
  }
  const changed = [...rows];
  for (const field of changed.length ? [...fields, ...followers] : []) {
    await search.checkpoint();
    const column = followers.includes(field) ? undefined : columnOf(search, field);
    const values = column ? changed.map((row) => column[row]) : storedAt(search, field, changed);
    values.forEach((value, n) => {
      if (typeof value === 'string' || isList(value)) proposeRewrite(search, changed[n]!, field, value, rule);
    });
  }
}

/** Of albums that are named alike, those of one artist are one. A compilation is known by its folder. */
function byOwner(search: Search, uses: readonly Use[]): Use[][] {
  const [artists, albumArtists] = [search.tracks.text('artist'), search.tracks.text('albumartist')];
  const owners = new Map<Use, string>();
  for (const [folder, here] of groupBy(uses, ({ row }) => folderOf(search, row))) {
    let [last, key] = ['', ''];
    const keyOf = (name: string): string => (name === last ? key : (key = spellingKey((last = name))));
    const keys = here.map(({ row }) => keyOf(albumArtists[row] || artists[row]!));
    const count = new Set(keys).size;
    const isMixed = count > 2 && count * 2 > here.length;
    here.forEach((use, n) =>
      owners.set(use, isMixed || /^(?:various(?:artists)?|va|)$/.test(keys[n]!) ? `/${folder}` : keys[n]!),
    );
  }
  return [...groupBy(uses, (use) => owners.get(use)).values()];
}

async function respellAlbums(search: Search): Promise<void> {
  const albums: Use[][] = [];
  for (const named of await disputedNames(search, ['album'])) {
    await search.checkpoint();
    for (const uses of byOwner(search, named)) if (uses.some(({ text }) => text !== uses[0]!.text)) albums.push(uses);
  }
  await readIds(search, albums);
  for (const uses of albums) {
    await search.checkpoint();
    const rewrites = rewritesFor(spellingsOf(search, uses, 'track'), false);
    const isOneFolder = new Set(uses.map(({ row }) => folderOf(search, row))).size === 1;
    for (const [from, rewrite] of rewrites) {
      // The single `Help` is not the album `Help!`.
      rewrite.sure &&= isOneFolder || !['article', 'spacing'].includes(differenceOf(from, rewrite.text));
    }
    for (const { row, field, text } of uses) proposeRewrite(search, row, field, text, (from) => rewrites.get(from));
  }
}

export default {
  name: 'spelling',
  title: msg('tidy-spelling', 'Spellings'),
  description: msg('tidy-spelling-about', 'One spelling for an artist, album or genre that has several.'),
  async find(search) {
    await respellEverywhere(search, ['artist', 'albumartist'], ['artists', 'albumartists'], false);
    await proposeForTypos(search);
    await respellAlbums(search);
    await respellEverywhere(search, ['genres'], [], true);
  },
} satisfies Kind;
