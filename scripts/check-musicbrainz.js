// Holds the MusicBrainz reader against recorded replies: node scripts/check-musicbrainz.js FOLDER
// The folder has `release-*.json` as the service sent them, and `as-beets-reads-them.json` by those file names.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { runnerImport } from 'vite';

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('Usage: node scripts/check-musicbrainz.js FOLDER');
  process.exit(2);
}

const load = async (path) => (await runnerImport(fileURLToPath(new URL(`../src/${path}`, import.meta.url)))).module;
const read = (name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));
const config = (await load('config/config.ts')).defaultConfig();
const { createSource } = await load('plugins/builtin/musicbrainz/source.ts');
const { fetchFront } = await load('plugins/builtin/fetchart/cover-art-archive.ts');
const { imageType } = await load('tags/images.ts');

const names = readdirSync(folder);
const expected = read('as-beets-reads-them.json');
const source = createSource({
  client: { get: async (path) => read(path === 'release' ? 'search.json' : `${path.replace('/', '-')}.json`) },
  options: { searchlimit: 5, genres: false, extra_tags: [] },
  config: () => config,
  extract: async () => [],
});

function* differences(got, wanted, where) {
  for (const key of new Set([...Object.keys(got), ...Object.keys(wanted)])) {
    if (key === 'tracks' || isDeepStrictEqual(got[key], wanted[key])) continue;
    yield `${where}${key}: got ${JSON.stringify(got[key])}, expected ${JSON.stringify(wanted[key])}`;
  }
}

async function* checkRelease(name) {
  const info = await source.albumForId(name);
  const wanted = expected[name];
  // beets cannot read some replies. Chard must still make an album of them.
  if (!wanted) return info.album && info.tracks.length ? undefined : yield 'no album was made of it';
  yield* differences(info, wanted, '');
  if (info.tracks.length !== wanted.tracks.length) yield `${info.tracks.length} tracks, not ${wanted.tracks.length}`;
  for (const [i, track] of wanted.tracks.entries()) yield* differences(info.tracks[i] ?? {}, track, `track ${i + 1} `);
}

async function* checkSearch(name) {
  const found = await source.searchAlbums({ artist: 'any', album: 'any', various: false, items: [] });
  const ids = read(name).releases.map(({ id }) => id);
  yield* differences({ ids: found.map(({ album_id }) => album_id) }, { ids }, '');
}

async function* checkCover(name) {
  const id = name.slice('coverart-'.length, -'.json'.length);
  const reply = async (url) =>
    url.endsWith(id) ? Response.json(read(name)) : new Response(Buffer.from('ffd8ffe0', 'hex'));
  const cover = await fetchFront(
    { request: reply, imageType },
    { coverart_url: 'http://127.0.0.1', maxwidth: 0 },
    'release',
    id,
  );
  if (cover?.extension !== '.jpg') yield 'no front cover was found in it';
}

const checks = { release: checkRelease, search: checkSearch, coverart: checkCover };
const problems = Object.keys(expected).flatMap((name) => (names.includes(name) ? [] : `${name}: the reply is missing`));
let checked = 0;
for (const name of names) {
  const check = checks[name.split(/[-.]/)[0]];
  if (!check) continue;
  checked++;
  for await (const problem of check(name)) problems.push(`${name}: ${problem}`);
}
for (const problem of problems) console.error(problem);
console.log(`${checked} replies checked, ${problems.length} differences`);
process.exitCode = problems.length || !checked ? 1 : 0;
