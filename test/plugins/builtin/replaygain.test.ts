import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createMemoryFileSystem } from '../../../src/hosts/memory/file-system.js';
import { runAction } from '../../../src/operations/actions/run.js';
import type { Session } from '../../../src/session/types.js';
import { readTags, writeTags, type TagChanges } from '../../../src/tags/index.js';
import { bytesOf } from '../../support/audio.js';
import { command } from '../../support/command.js';
import { canRun } from '../../support/programs.js';
import { testSession } from '../../support/session.js';
import { encode, sine, tune, wavFile, type Sound } from '../../support/sound.js';
import { importFrom } from '../importing.js';
import { configure, warningsOf } from '../support.js';

/** In stereo, a 1 kHz tone's level in dBFS is its loudness in LUFS. */
const tone = (level: number, seconds = 1): Sound => ({ wave: sine(1000, level), seconds });

async function track(sound: Sound, tags: TagChanges = {}, extension = 'wav'): Promise<Uint8Array> {
  const file = extension === 'wav' ? wavFile(sound) : await encode(sound, extension);
  return bytesOf(await writeTags(file, { artist: 'Low', album: 'Trust', ...tags }));
}

async function libraryOf(files: Record<string, Uint8Array>, config = '', plugins = 'replaygain') {
  const session = await testSession({ files, config: `plugins: [${plugins}]\nreplaygain: {${config}}` });
  await command(session, 'scan');
  return session;
}

const twoTracks = async (second: TagChanges = {}) => ({
  'a/1.wav': await track(tone(-12), { title: 'One', track: 1, disc: 1 }),
  'a/2.wav': await track(tone(-18), { title: 'Two', track: 2, disc: 1, ...second }),
});

const column = ({ library }: Session, field: string) =>
  library.items('path+').map((item) => item.stored(field) ?? null);
const near = (...values: (number | null)[]): unknown[] =>
  values.map((value): unknown => (value === null ? null : expect.closeTo(value, 1)));
const tagsOf = async (session: Session, path: string) => readTags(await session.host.files.open(path));

describe('the command', () => {
  test('gives tracks their gain and peak, writes them, skips them next time, and is undone', async () => {
    const session = await libraryOf(await twoTracks());
    expect(await command(session, 'replaygain')).toMatchObject({ status: 0 });
    expect(column(session, 'rg_track_gain')).toEqual(near(-6, 0));
    expect(column(session, 'rg_track_peak')[0]).toBeCloseTo(0.251, 2);
    expect(column(session, 'rg_album_gain')).toEqual([null, null]);
    expect((await tagsOf(session, 'a/1.wav')).rg_track_gain).toBe(column(session, 'rg_track_gain')[0]);
    expect((await command(session, 'replaygain')).error).toContain('No track is without its gain.');
    await session.changes.undo();
    expect(column(session, 'rg_track_gain')).toEqual([null, null]);
    expect((await tagsOf(session, 'a/1.wav')).rg_track_gain).toBeUndefined();
  });

  test('-a gives the album one gain, -W leaves the files, and -f measures again', async () => {
    const session = await libraryOf(await twoTracks());
    await command(session, 'replaygain -a -W -t 1');
    expect(column(session, 'rg_album_gain')).toEqual(near(-3.97, -3.97));
    expect(session.library.albums()[0]!.stored('rg_album_gain')).toBeCloseTo(-3.97, 1);
    expect(column(session, 'rg_album_peak')[1]).toBe(column(session, 'rg_track_peak')[0]);
    expect((await tagsOf(session, 'a/1.wav')).rg_album_gain).toBeUndefined();
    await configure(session, 'plugins: replaygain\nreplaygain: {targetlevel: 92, backend: gstreamer, noclip: yes}');
    expect(warningsOf(session)).toEqual([]);
    await command(session, 'replaygain -a -f');
    expect(column(session, 'rg_track_gain')).toEqual(near(-3, 3));
  });

  test('-f writes the gains that only the library had', async () => {
    const session = await libraryOf(await twoTracks());
    await command(session, 'replaygain -a -W');
    await command(session, 'replaygain -a -f -w');
    expect((await tagsOf(session, 'a/1.wav')).rg_album_gain).toBeCloseTo(-3.97, 1);
  });

  test('per_disc measures each disc on its own', async () => {
    const session = await libraryOf(await twoTracks({ disc: 2 }), 'per_disc: yes');
    await command(session, 'replaygain -a');
    expect(column(session, 'rg_album_gain')).toEqual(near(-6, 0));
    expect((await command(session, 'replaygain -a')).error).toContain('No track is without its gain.');
  });

  test('the peak is true, or that of the samples', async () => {
    const wave = (time: number): number => 0.5 * Math.min(1, time * 100) * Math.sin(Math.PI * (time * 22_050 + 0.25));
    const files = { 'a.wav': await track({ wave, seconds: 0.5 }) };
    for (const [config, peak] of [
      ['peak: true', 0.5],
      ['peak: sample', 0.354],
    ] as const) {
      const session = await libraryOf(files, config);
      await command(session, 'replaygain');
      expect(column(session, 'rg_track_peak')).toEqual(near(peak));
    }
  });

  test('Opus gets R128 tags in place of the others, in an album of several formats too', async () => {
    const session = await libraryOf({
      'a/1.opus': await track(tone(-12), { track: 1, rg_track_gain: 3, rg_album_gain: 3 }, 'opus'),
      'a/2.wav': await track(tone(-12), { track: 2 }),
    });
    await command(session, 'replaygain -a');
    const [opus, wav] = [await tagsOf(session, 'a/1.opus'), await tagsOf(session, 'a/2.wav')];
    expect(opus.r128_track_gain).toBeCloseTo(-11, 0);
    expect(Number(wav.rg_album_gain) - Number(opus.r128_album_gain)).toBeCloseTo(5, 1);
    expect(Object.keys(opus).filter((field) => field.startsWith('rg_'))).toEqual([]);
    expect(wav.r128_album_gain).toBeUndefined();
    expect((await command(session, 'replaygain -a')).error).toContain('No track is without its gain.');
  });

  test('silence and a short clip get 0 dB, which is said once', async () => {
    const session = await libraryOf({ 'clip.wav': await track(tone(-8, 0.2)), 'hush.wav': await track(tone(-200)) });
    const { status, error } = await command(session, 'replaygain -a');
    expect(status).toBe(0);
    expect(error).toMatch(/clip.wav: It is too short[^]*hush.wav: It is silent/);
    expect([...column(session, 'rg_track_gain'), ...column(session, 'rg_album_gain')]).toEqual([0, 0, 0, 0]);
    expect(await tagsOf(session, 'hush.wav')).toMatchObject({ rg_track_gain: 0, rg_track_peak: 0 });
    expect((await command(session, 'replaygain -a')).error).toBe('No track is without its gain.\n');
  });

  test.each([
    ['cut short', (bytes: Uint8Array) => bytes.slice(0, bytes.length * 0.6)],
    ['overwritten', (bytes: Uint8Array) => bytes.fill(7, bytes.length * 0.7, bytes.length * 0.7 + 50)],
  ])('a track that is %s gets no gain, and nor does its album', async (_, damage) => {
    const bad = damage(await track({ wave: tune(), seconds: 3 }, { track: 3, disc: 1 }, 'flac'));
    const session = await libraryOf({ ...(await twoTracks()), 'a/3.flac': bad });
    expect((await command(session, 'replaygain -a')).error).toContain('gets no album gain');
    expect(session.logs.join()).toMatch(/^error .*3\.flac.*gets no gain/);
    expect(column(session, 'rg_track_gain')).toEqual(near(-6, 0, null));
    expect(column(session, 'rg_album_gain')).toEqual([null, null, null]);
  });

  test('an MP3 with one bad frame is measured, with a note', async () => {
    const bytes = await track(tone(-12, 10), {}, 'mp3');
    const session = await libraryOf({ 'a.mp3': bytes.fill(0, bytes.length / 2, bytes.length / 2 + 420) });
    expect((await command(session, 'replaygain -a')).error).toContain('a.mp3: It is measured, though');
    expect(column(session, 'rg_album_gain')[0]).toBeCloseTo(-5.6, 0);
  });

  test('samples that are not numbers give no gain', async () => {
    const wave = (time: number): number => (time === 0.5 ? NaN : sine(1000)(time, 0));
    const session = await libraryOf({ 'a.wav': await track({ wave, seconds: 1, bits: 32 }) });
    await command(session, 'replaygain');
    expect(session.logs.join()).toContain('not numbers');
    expect(column(session, 'rg_track_gain')).toEqual([null]);
  });

  test('bad options are named', async () => {
    expect(warningsOf(await libraryOf({}, 'peak: high')).join()).toContain('true or sample, not high');
    expect(warningsOf(await libraryOf({}, 'targetlevel: -18')).join()).toContain('89 is -18 LUFS');
    expect((await command(await libraryOf({}), 'replaygain -t x')).error).toContain('whole number');
  });
});

describe('an import', () => {
  const imported = async (config: string, plugins?: string) => {
    const session = await testSession({
      config: `plugins: [${plugins ?? 'replaygain'}]\nimport: {autotag: no}\nreplaygain: {${config}}`,
    });
    await session.plugins.standby(['replaygain']);
    const gains = { rg_track_gain: 1, rg_track_peak: 1, rg_album_gain: 1, rg_album_peak: 1 };
    const files = {
      'new/a/1.wav': await track(tone(-12), { title: 'One', album: 'A' }),
      'new/b/1.wav': await track(tone(-12), { title: 'One', album: 'B', ...gains }),
    };
    await importFrom(session, createMemoryFileSystem({ files }));
    return session;
  };

  test('measures what lacks a gain, and with overwrite the rest too', async () => {
    const session = await imported('');
    expect(column(session, 'rg_album_gain')).toEqual(near(-6, 1));
    expect(session.library.albums('album+')[0]!.stored('rg_album_gain')).toBeCloseTo(-6, 1);
    expect(column(await imported('overwrite: yes'), 'rg_track_gain')).toEqual(near(-6, -6));
  });

  test('measures nothing without auto, or while the plugin is only on standby', async () => {
    expect(column(await imported('auto: no'), 'rg_track_gain')).toEqual([null, 1]);
    expect(column(await imported('', ''), 'rg_track_gain')).toEqual([null, 1]);
  });
});

test('the action works while the plugin is off, and gives an album its gain when all of it is chosen', async () => {
  const session = await libraryOf(await twoTracks(), '', '');
  const action = (await session.plugins.standby(['replaygain'])).get('replaygain.measure')!;
  const run = (ids: number[]) =>
    runAction(session, { ...action, mayWrite: async () => true }, (job) => action.run(ids, job));
  const ids = [...session.library.ids('item', 'path+')];
  await run(ids.slice(0, 1));
  expect(column(session, 'rg_track_gain')).toEqual(near(-6, null));
  expect(column(session, 'rg_album_gain')).toEqual([null, null]);
  expect((await run(ids)).result).toMatchObject({ message: 'Measured the loudness of 2 tracks' });
  expect(column(session, 'rg_album_gain')).toEqual(near(-3.97, -3.97));
  expect(session.plugins.commands).toEqual([]);
});

test.skipIf(!canRun('loudgain', '--version'))('gains and peaks are within 0.05 dB of loudgain', async () => {
  const swelling = (seed: number, level: number) => (time: number, channel: number) =>
    level * tune(seed + channel)(time, channel) * (time % 3 < 1 ? 0.1 : 1);
  const sounds: Sound[] = [
    { wave: swelling(1, 1.5), seconds: 5.37 },
    { wave: swelling(2, 0.2), seconds: 4, rate: 22_050, channels: 1 },
    { wave: swelling(3, 1), seconds: 2, rate: 96_000, bits: 24 },
    { wave: swelling(4, 0.5), seconds: 2, rate: 48_000, channels: 6 },
  ];
  const folder = mkdtempSync(join(tmpdir(), 'chard-gain-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files: Record<string, Uint8Array> = {};
  for (const [n, sound] of sounds.entries())
    writeFileSync(join(folder, `${n}.flac`), (files[`${n}.flac`] = await track(sound, { track: n + 1 }, 'flac')));
  const table = execFileSync('loudgain', ['-a', '-q', '-O', ...Object.keys(files)], { cwd: folder, stdio: 'pipe' });
  const [head, ...rows] = String(table)
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  const theirs = (name: string): number[] => rows.map((row) => parseFloat(row[head!.indexOf(name)]!));

  const session = await libraryOf(files);
  await command(session, 'replaygain -a');
  const ours = (field: string) =>
    [...column(session, `rg_track_${field}`), column(session, `rg_album_${field}`)[0]].map(Number);
  expect(ours('gain')).toEqual(near(...theirs('Gain')));
  expect(ours('peak').map((peak) => 20 * Math.log10(peak))).toEqual(near(...theirs('True_Peak_dBTP')));
});
