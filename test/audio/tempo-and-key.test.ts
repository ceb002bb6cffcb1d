import { describe, expect, test, vi } from 'vitest';
import { seededRandom } from '../../src/hosts/browser/sample/random.js';
import { createMemoryFileSystem } from '../../src/hosts/memory/file-system.js';
import { startImport } from '../../src/importer/start-import.js';
import { readTags } from '../../src/tags/index.js';
import { tappedTempo } from '../../src/util/taps.js';
import { command, commandIn } from '../support/command.js';
import { testSession } from '../support/session.js';
import { hear, sine, wavBytes, wavFile, type Wave } from '../support/sound.js';

const random = seededRandom('hiss');
const hiss: Wave = () => random() - 0.5;

/** Bass drum and snare by turns, with a hi-hat on every half beat. */
const drums =
  (bpm: number): Wave =>
  (time) => {
    const beats = (time * bpm) / 60;
    const since = (part: number) => ((beats % part) * 60) / bpm;
    const drum = Math.floor(beats) % 2 ? hiss(time, 0) : Math.sin(2 * Math.PI * 60 * since(1));
    return 0.5 * drum * Math.exp(-25 * since(1)) + 0.04 * hiss(time, 0) * Math.exp(-80 * since(0.5));
  };

/** The chords I, IV, V and I, a second each, with overtones. `tonic` is in semitones above C. */
const cadence =
  (tonic: number, mode: 'major' | 'minor'): Wave =>
  (time) => {
    const root = [0, 5, 7, 0][Math.floor(time) % 4]!;
    let sum = 0;
    for (const note of [-12, 0, mode === 'major' || root === 7 ? 4 : 3, 7])
      for (const overtone of [1, 2, 3])
        sum += Math.sin(2 * Math.PI * overtone * 130.813 * 2 ** ((tonic + root + note) / 12) * time) / overtone ** 2;
    return 0.08 * sum;
  };

const heard = async (wave: Wave, { seconds = 12, rate = 11_025, channels = 1 } = {}) =>
  (await hear(wavFile({ wave, seconds, rate, channels }), { tempo: {}, key: {} })).results;

describe('tempo', () => {
  test.each([72, 95, 128, 174, 190])('of drums at %i', async (bpm) => {
    expect(Math.round((await heard(drums(bpm))).tempo!)).toBe(bpm);
  });

  test('at another rate, in stereo', async () => {
    expect(Math.round((await heard(drums(101), { rate: 48_000, channels: 2 })).tempo!)).toBe(101);
  });

  test('of taps, whose errors cancel out', () => {
    expect([tappedTempo([0, 530, 980, 1500]), tappedTempo([5]), tappedTempo([5, 5])]).toEqual([
      120,
      undefined,
      undefined,
    ]);
  });
});

describe('key', () => {
  test.each([
    [0, 'major', 'C'],
    [9, 'minor', 'Am'],
    [6, 'major', 'F#'],
    [1, 'minor', 'C#m'],
    [1.6, 'major', 'D'],
    [4.4, 'minor', 'Em'],
  ] as const)('%d semitones above C, %s, is %s', async (tonic, mode, name) => {
    expect((await heard(cadence(tonic, mode), { seconds: 8 })).key).toBe(name);
  });
});

test.each([
  ['silence', () => 0, 12],
  ['noise', hiss, 12],
  ['one low note', sine(97), 12],
  ['a moment of music', cadence(0, 'major'), 1],
])('%s has no tempo and no key', async (_, wave, seconds) => {
  expect(await heard(wave, { seconds })).toEqual({ tempo: null, key: null });
});

describe('the plugins', () => {
  const song: Wave = (time) => drums(120)(time, 0) + cadence(7, 'major')(time, 0);
  const sound = (wave: Wave) => wavBytes({ wave, seconds: 8, rate: 11_025, channels: 1 });
  async function library(config: string) {
    const session = await testSession({ config, files: { 'a.wav': sound(song), 'b.wav': sound(() => 0) } });
    await command(session, 'scan');
    return Object.assign(session, { tags: async () => readTags(await session.host.files.open('a.wav')) });
  }

  test('write tags, say where nothing is heard, and can be undone', async () => {
    const session = await library('plugins: autobpm keyfinder\nkeyfinder: {bin: keyfinder-cli}');
    expect((await command(session, 'autobpm')).lines.sort()).toEqual(['a.wav: 120', 'b.wav: none heard']);
    expect((await command(session, 'keyfinder')).error).toContain('Found for 1 track. None was heard in 1.');
    expect(await session.tags()).toMatchObject({ bpm: 120, initial_key: 'G' });
    await command(session, 'undo');
    expect((await session.tags()).initial_key).toBeFalsy();
    expect(session.warnings).toEqual([]);
  });

  test('keep a tempo that is there, unless forced', async () => {
    const session = await library('plugins: autobpm');
    await command(session, 'modify -y -M path:a.wav bpm=60');
    expect((await command(session, 'autobpm')).error).toContain('1 had one already');
    expect((await session.tags()).bpm).toBe(60);
    expect((await command(session, 'autobpm -f -q')).out).toBe('');
    expect((await session.tags()).bpm).toBe(120);
  });

  test('listen during an import', async () => {
    const session = await testSession({ config: 'plugins: autobpm keyfinder\nimport: {autotag: no}' });
    const files = createMemoryFileSystem({ files: { 'new/a.wav': sound(song) } });
    const importing = await startImport(session, { source: { name: 'Downloads', files }, paths: ['new'] });
    await importing.advance();
    await importing.commit();
    await importing.close();
    expect(session.library.items('').map((item) => item.format('$bpm $initial_key'))).toEqual(['120 G']);
  });

  test('bpm takes taps for one track', async ({ onTestFinished }) => {
    const session = await library('plugins: bpm');
    expect((await command(session, 'bpm')).error).toContain('2 match');
    expect((await command(session, 'bpm path:a.wav', '', 'q')).error).toContain('at least two beats');

    let now = performance.now();
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    onTestFinished(() => clock.mockRestore());
    const terminal = { write() {}, status() {}, color: false, readLine: async () => ((now += 400), '') };
    await commandIn({ terminal }, session, 'bpm path:a.wav');
    expect((await session.tags()).bpm).toBe(150);
  });
});
