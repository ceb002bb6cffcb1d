import { afterEach, describe, expect, it, vi } from 'vitest';
import { createMemoryFileSystem } from '../../../src/hosts/memory/file-system.js';
import { needsConverting } from '../../../src/operations/convert/choice.js';
import { convertTracks } from '../../../src/operations/convert/convert.js';
import { encoderOf, fillWords } from '../../../src/operations/convert/encoder.js';
import { distinctPaths } from '../../../src/operations/convert/names.js';
import type { ConvertSettings } from '../../../src/operations/convert/settings.js';
import type { ConvertOptions } from '../../../src/operations/convert/types.js';
import type { Session } from '../../../src/session/types.js';
import { readTags } from '../../../src/tags/index.js';
import { legalPortableName } from '../../../src/util/legal-name.js';
import { coverImage } from '../../support/audio.js';
import { canRun } from '../../support/programs.js';
import { testSession } from '../../support/session.js';
import { useEngine } from '../../support/sound.js';
import { filesIn, libraryOf, probe, read, settingsWith, track } from './support.js';

const hasPeers = canRun('ffmpeg', '-version') && canRun('ffprobe', '-version');
afterEach(() => void vi.unstubAllEnvs());

/** A second folder, attached as the app attaches one. */
function folderFor(session: Session) {
  const files = createMemoryFileSystem();
  session.changes.attach('Out', files);
  const destination = { files, root: '', source: 'Out' };
  const convert = (given: Partial<ConvertSettings> = {}, query = '', options?: ConvertOptions) =>
    convertTracks(
      session,
      { ids: session.library.ids('item', query), settings: settingsWith(given), destination },
      options,
    );
  return { files, convert };
}

const replace = (session: Session, given: Partial<ConvertSettings> = {}) =>
  convertTracks(session, { ids: session.library.ids('item'), settings: settingsWith(given) });

const codesOf = ({ problems }: { problems: { code?: string }[] }) => problems.map(({ code }) => code);
const ONE = { title: 'One', track: 1 };
const TWO = { title: 'Two', track: 2 };

/** A DSF file of a second of silence. */
function dsd(): Uint8Array {
  const data = 87 * 4096 * 2;
  const bytes = Buffer.alloc(92 + data, 0x69).fill(0, 0, 92);
  bytes.write('DSD ', 0);
  bytes.write('fmt ', 28);
  bytes.write('data', 80);
  const numbers = {
    4: 28,
    12: bytes.length,
    32: 52,
    40: 1,
    48: 2,
    52: 2,
    56: 2_822_400,
    60: 1,
    64: data * 4,
    72: 4096,
    84: 12 + data,
  };
  for (const [at, value] of Object.entries(numbers)) bytes.writeUInt32LE(value, Number(at));
  return bytes;
}

describe.runIf(hasPeers).each(['native', 'wasm'] as const)('with the %s engine, as ffprobe sees it', (engine) => {
  it.each([
    ['mp3', 'mp3', 'mp3', 48_000, 2],
    ['opus', 'opus', 'opus', 48_000, 6],
    ['aac', 'm4a', 'aac', 48_000, 6],
    ['vorbis', 'ogg', 'vorbis', 48_000, 6],
    ['wma', 'wma', 'wmav2', 48_000, 2],
    ['alac', 'm4a', 'alac', 96_000, 6],
    ['flac', 'flac', 'flac', 96_000, 6],
  ])('makes %s of stereo with a cover, and of 5.1 at 96 kHz', async (format, extension, codec, rate, channels) => {
    const source = await track('flac', { title: 'Één', track: 1 }, {}, { cover: coverImage() });
    const session = await libraryOf({
      'a/1.flac': source,
      'a/2.flac': await track('flac', TWO, { rate: 96_000, channels: 6, seconds: 0.5 }),
    });
    useEngine(engine);
    const { files, convert } = folderFor(session);
    expect(await convert({ format, force: true })).toMatchObject({ converted: 2, problems: [], warnings: [] });

    const one = probe(await read(files, `Ana/Day/01 Één.${extension}`), extension);
    expect(one).toMatchObject({ codec, channels: 2, tags: { title: 'Één', artist: 'Ana' }, pictures: ['png 64'] });
    expect(Math.abs(one.seconds - 1)).toBeLessThan(0.1);
    if (one.md5) expect(one.md5).toBe(probe(source, 'flac').md5);
    expect(probe(await read(files, `Ana/Day/02 Two.${extension}`), extension)).toMatchObject({ codec, rate, channels });
  });

  it('converts DSD and mono', async () => {
    const session = await libraryOf({
      'a/dsd.dsf': dsd(),
      'b/1.flac': await track('flac', ONE, { channels: 1, rate: 8000 }),
    });
    useEngine(engine);
    const { files, convert } = folderFor(session);
    expect(await convert({ format: 'ogg' })).toMatchObject({ converted: 2, problems: [] });
    expect(probe(await read(files, 'a/dsd.ogg'), 'ogg')).toMatchObject({ rate: 44_100, channels: 2 });
    expect(probe(await read(files, 'Ana/Day/01 One.ogg'), 'ogg')).toMatchObject({ rate: 8000, channels: 1 });
  });

  it.each([
    ['opus', 'ffmpeg -i $source -y -acodec libopus -ab 64k $dest', 'opus'],
    ['m4a', 'ffmpeg -i ${source} -ac 1 "$dest"', 'aac'],
  ])('runs a config’s own command for %s, and makes no film of the cover', async (format, command, codec) => {
    const session = await libraryOf({ 'a/1.flac': await track('flac', ONE, {}, { cover: coverImage() }) });
    useEngine(engine);
    const { files, convert } = folderFor(session);
    expect((await convert({ format, formats: { [format]: command } })).problems).toEqual([]);
    const channels = format === 'm4a' ? 1 : 2;
    expect(probe(await read(files, `Ana/Day/01 One.${format}`), format)).toMatchObject({
      codec,
      channels,
      pictures: ['png 64'],
    });
  });
});

describe('copies in another folder', () => {
  it('have the library’s tags and a cover that fits, and one undo takes them back', async () => {
    const session = await libraryOf({
      'a/1.flac': await track('flac', { ...ONE, comments: 'Old' }),
      'a/2.mp3': await track('mp3', TWO),
      'a/cover.png': coverImage(1, 128),
    });
    const { library, changes, host } = session;
    const edits = library.items().map(({ id }) => library.editing('item', id, { year: 1999, comments: '' }));
    await changes.apply(await changes.planEdit(edits, { write: false, move: false }));
    const before = await filesIn(host.files);
    const { files, convert } = folderFor(session);
    const outcome = await convert({ copy_album_art: true, album_art_maxwidth: 32, playlist: 'lists/day.m3u' });
    expect(outcome).toMatchObject({ converted: 1, copied: 1, problems: [] });
    const made = ['Ana/Day/01 One.mp3', 'Ana/Day/02 Two.mp3', 'Ana/Day/cover.jpg', 'lists/day.m3u'];
    expect(await filesIn(files)).toEqual(made);
    for (const path of made.slice(0, 2)) {
      const tags = await readTags(await files.open(path));
      expect([tags.year, tags.comments]).toEqual([1999, undefined]);
      if (hasPeers) expect(probe(await read(files, path), 'mp3').pictures).toEqual(['mjpeg 32']);
    }
    expect(await (await files.open('lists/day.m3u')).text()).toBe(
      '#EXTM3U\n#EXTINF:1,Ana - One\n../Ana/Day/01 One.mp3\n#EXTINF:1,Ana - Two\n../Ana/Day/02 Two.mp3\n',
    );
    expect(await convert({ playlist: 'lists/day.m3u' })).toMatchObject({ skipped: 2, done: 0 });

    expect((await changes.undo()).problems).toEqual([]);
    expect((await files.list('')).map(({ name }) => name)).toEqual(['.chard-trash']);
    expect((await changes.redo()).problems).toEqual([]);
    expect(await filesIn(files)).toEqual(made);
    expect(await filesIn(host.files)).toEqual(before);
  });

  it('give two tracks with one destination a file each, in whichever runs', async () => {
    const session = await libraryOf({
      'a/1.flac': await track('flac', { ...ONE, comments: 'first' }),
      'a/2.flac': await track('flac', { ...ONE, title: 'ONE', comments: 'second' }),
    });
    const { files, convert } = folderFor(session);
    await convert({}, 'comments:second');
    await convert({}, 'comments:first');
    expect(await convert()).toMatchObject({ skipped: 2 });
    expect(await filesIn(files)).toEqual(['Ana/Day/01 ONE.mp3', 'Ana/Day/01 One.1.mp3']);
    expect((await readTags(await files.open('Ana/Day/01 One.1.mp3'))).comments).toBe('first');
  });

  it('name a damaged source, and go on', async () => {
    const sound = await track('flac', ONE, { seconds: 3 });
    const flipped = sound.with(sound.length - 5000, ~sound.at(-5000)!);
    const session = await libraryOf({
      'a/cut.flac': sound.slice(0, -9000),
      'a/flipped.flac': flipped,
      'a/2.flac': await track('flac', TWO),
    });
    const { files, convert } = folderFor(session);
    const { problems } = await convert();
    expect(problems.map(({ code, path }) => `${code} ${path}`).sort()).toEqual([
      'source-damaged a/cut.flac',
      'source-damaged a/flipped.flac',
    ]);
    expect(await filesIn(files)).toEqual(['Ana/Day/02 Two.mp3']);
  });

  it('are kept after a cancel, and the next run does the rest', async () => {
    const session = await libraryOf({ 'a/1.flac': await track('flac', ONE), 'a/2.flac': await track('flac', TWO) });
    const { files, convert } = folderFor(session);
    const stop = new AbortController();
    const first = await convert({ threads: 1 }, '', { signal: stop.signal, onMade: () => stop.abort() });
    expect(first).toMatchObject({ cancelled: true, converted: 1, problems: [] });
    expect(await filesIn(files)).toEqual(['Ana/Day/01 One.mp3']);
    expect(await convert()).toMatchObject({ converted: 1, skipped: 1 });
  });

  it('follow paths of their own, also for a compilation', async () => {
    const session = await libraryOf({ 'a/1.mp3': await track('mp3', { ...ONE, comp: true }) });
    const { files, convert } = folderFor(session);
    await convert({ paths: { default: '$artist - $title' } });
    expect(await filesIn(files)).toEqual(['Ana - One.mp3']);
  });
});

describe('in place of the originals', () => {
  it('moves rows and playlists to the new files, and undo brings the very bytes back', async () => {
    const [one, two] = [await track('flac', ONE, {}, { cover: coverImage() }), await track('mp3', TWO)];
    const session = await libraryOf({ 'a/x.flac': one, 'a/x.mp3': two, 'list.m3u': 'a/x.flac\n' });
    const { library, changes, host } = session;
    const rows = () => library.items('track+').map((item) => [item.path, item.get('format'), item.get('filesize')]);
    const before = rows();
    expect(await replace(session)).toMatchObject({ converted: 1, skipped: 1, problems: [] });
    expect(rows()).toEqual([['a/x.1.mp3', 'MP3', (await host.files.stat('a/x.1.mp3'))?.size], before[1]]);
    expect(await (await host.files.open('list.m3u')).text()).toBe('a/x.1.mp3\n');
    expect((await changes.trash()).map(({ original }) => original)).toEqual(['a/x.flac']);
    if (hasPeers) expect(probe(await read(host.files, 'a/x.1.mp3'), 'mp3').pictures).toEqual(['png 64']);

    expect((await changes.undo()).problems).toEqual([]);
    expect(rows()).toEqual(before);
    expect(await filesIn(host.files, 'a')).toEqual(['a/x.flac', 'a/x.mp3']);
    expect(await read(host.files, 'a/x.flac')).toEqual(one);
    expect(await (await host.files.open('list.m3u')).text()).toBe('a/x.flac\n');
    expect((await changes.redo()).problems).toEqual([]);
    expect(await filesIn(host.files, 'a')).toEqual(['a/x.1.mp3', 'a/x.mp3']);
  });

  it('keeps the new file through an undo once the trash has been emptied', async () => {
    const session = await libraryOf({ 'a/1.flac': await track('flac', ONE) });
    await replace(session);
    await session.changes.emptyTrash();
    expect((await session.changes.undo()).problems).toHaveLength(2);
    expect(session.library.items().map((item) => [item.path, item.get('format')])).toEqual([['a/1.mp3', 'MP3']]);
    expect(await filesIn(session.host.files)).toEqual(['a/1.mp3']);
  });

  it('takes the very name where the extension stays', async () => {
    const original = await track('mp3', ONE);
    const session = await libraryOf({ 'a/1.mp3': original });
    expect(await replace(session, { force: true, kbps: 320 })).toMatchObject({ converted: 1, problems: [] });
    expect(session.library.items()[0]?.get('bitrate')).toBeGreaterThan(300_000);
    await session.changes.undo();
    expect(await read(session.host.files, 'a/1.mp3')).toEqual(original);
    expect(session.library.items()[0]?.get('bitrate')).toBeLessThan(200_000);
  });

  it.each([
    ['ffmpeg -i $source -t 0.6 $dest', 'output-length'],
    ['ffmpeg -i $source -af apad=whole_dur=2 $dest', 'output-length'],
    ['ffmpeg -i $source -f u8 $dest', 'output-damaged'],
    ['ffmpeg -i $source -c:a nonsense $dest', 'encoder-failed'],
  ])('leaves the original alone after %s', async (command, code) => {
    const session = await libraryOf({ 'a/1.flac': await track('flac', ONE) });
    expect(codesOf(await replace(session, { command }))).toEqual([code]);
    expect(await filesIn(session.host.files)).toEqual(['a/1.flac']);
  });

  it('refuses a FLAC file that does not match its signature, which a new file would hide', async () => {
    const sound = await track('flac', ONE);
    const session = await libraryOf({ 'a/1.flac': sound.with(30, ~sound[30]!) });
    expect(codesOf(await replace(session, { format: 'alac' }))).toEqual(['source-damaged']);
  });
});

describe('the rules', () => {
  it.each<[Partial<ConvertSettings>, string, number, boolean]>([
    [{}, 'MP3', 320, false],
    [{}, 'AAC', 128, true],
    [{ max_bitrate: 320 }, 'MP3', 320, true],
    [{ max_bitrate: 'none' }, 'MP3', 320, false],
    [{ format: 'wma' }, 'Windows Media', 128, false],
    [{ format: 'Vorbis' }, 'OGG', 128, false],
    [{ never_convert_lossy_files: true, max_bitrate: 100 }, 'AAC', 256, false],
    [{ never_convert_lossy_files: true }, 'WavPack', 900, true],
    [{ never_convert_lossy_files: true }, 'DSD Stream File', 5644, true],
    [{ no_convert: 'title:One' }, 'FLAC', 900, false],
    [{ no_convert: 'title:One', force: true }, 'MP3', 128, true],
  ])('with %o, %s at %d is converted: %s', async (given, format, kbps, expected) => {
    const { library } = await testSession({ tracks: [{ title: 'One' }] });
    expect(needsConverting(library, settingsWith(given))(1, { format, bitrate: kbps * 1000 })).toBe(expected);
  });

  it.each<[Partial<ConvertSettings>, RegExp]>([
    [{ format: 'opsu' }, /no command for the format opsu.*opus/],
    [{ command: 'lame $source' }, /both \$source and \$dest/],
    [{ command: 'flac -dc $source | lame - $dest' }, /without a shell/],
    [{ command: 'lame "$source $dest' }, /never closed/],
    [{ extension: '../x' }, /cannot be the extension/],
  ])('refuses %o', (given, reason) => expect(() => encoderOf(settingsWith(given))).toThrow(reason));

  it('puts a name into its word once', () => {
    const names = { source: '/a b/$dest $&.flac', dest: '/out' };
    expect(fillWords(['-i=$source', '${dest}', '$$source', '$sources'], names)).toEqual([
      `-i=${names.source}`,
      '/out',
      '$source',
      '$sources',
    ]);
  });

  it('keeps the number of a name that is cut to fit', () => {
    const path = `${'x'.repeat(244)}.mp3`;
    const paths = distinctPaths(new Map([1, 2, 3].map((id) => [id, path])), new Map(), legalPortableName);
    expect([...paths.values()].map((one) => one.slice(-7))).toEqual(['xxx.mp3', 'x.1.mp3', 'x.2.mp3']);
  });
});
