import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { countBits, SILENCE, soundOf, soundsTheSame } from '../../src/audio/fingerprints/compare.js';
import { decodeFingerprint, encodeFingerprint } from '../../src/audio/fingerprints/text.js';
import { canRun } from '../support/programs.js';
import { encode, hear, sine, tune, useEngine, wavFile, type Sound, type Wave } from '../support/sound.js';

const printOf = async (file: Blob): Promise<string> => (await hear(file, { fingerprint: {} })).results.fingerprint!;

describe('the text form', () => {
  it('packs gaps as Chromaprint does', () => {
    const bytes = (items: number[]) => [...Buffer.from(encodeFingerprint(items), 'base64url')];
    expect(bytes([])).toEqual([1, 0, 0, 0]);
    expect(bytes([7])).toEqual([1, 0, 0, 1, 0b01001001, 0]);
    expect(bytes([1 << 8])).toEqual([1, 0, 0, 1, 7, 2]);
    expect(bytes([1, 0])).toEqual([1, 0, 0, 2, 0b01000001, 0]);
  });

  it('gives back any items', () => {
    const items = fc.int32Array({ maxLength: 40 });
    const holds = fc.property(items, (all) => void expect(decodeFingerprint(encodeFingerprint(all))).toEqual(all));
    fc.assert(holds, { seed: 1, numRuns: 500 });
  });

  const ITEMS = Int32Array.of(-1, 1 << 31, 12_345_678, 0, -987_654_321);
  const TEXT = encodeFingerprint(ITEMS);

  it.each([
    ` ${TEXT}\r\n`,
    `b'${TEXT}'`,
    `FINGERPRINT=${TEXT}`,
    `${TEXT.slice(0, 9)}\n${TEXT.slice(9)}`,
    Buffer.from(TEXT, 'base64url').toString('base64'),
  ])('reads %j, as text and as bytes', (text) => {
    expect(decodeFingerprint(text)).toEqual(ITEMS);
    expect(decodeFingerprint(new TextEncoder().encode(text))).toEqual(ITEMS);
  });

  it.each([
    ['short', ''],
    ['letters', '1234,5678'],
    ['letters', 'AQAAAé'],
    ['algorithm', 'BAAAAA'],
    ['short', 'Af___w'],
    ['damaged', Buffer.of(1, 0, 0, 1, 7, 31).toString('base64url')],
    ['long', 'A'.repeat(2 ** 20 + 1)],
  ])('names what is wrong: %s', (fault, text) => {
    expect(() => decodeFingerprint(text)).toThrow(
      expect.objectContaining({ code: 'bad-fingerprint', values: { fault } }),
    );
  });

  it('refuses one that is cut anywhere', () => {
    for (let cut = 0; cut < TEXT.length; cut++)
      expect(() => decodeFingerprint(TEXT.slice(0, cut))).toThrow('cut short');
  });
});

describe.runIf(canRun('fpcalc', '-version'))('beside fpcalc', () => {
  const folder = mkdtempSync(join(tmpdir(), 'chard-fpcalc-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const apart: Wave = (time, channel) => tune(channel)(time, 0);
  const loud: Wave = (time, channel) => 4 * tune(2)(time, channel);

  it.each<[string, Partial<Sound>, ('wasm' | 'native')?]>([
    ['flac', {}, 'wasm'],
    ['mp3', {}, 'wasm'],
    ['m4a', { rate: 48_000 }],
    ['opus', { rate: 48_000 }],
    ['ogg', { rate: 22_050, channels: 1 }],
    ['flac', { rate: 96_000, bits: 24 }],
    ['wav', { rate: 11_025, channels: 1 }],
    ['wav', { rate: 8000, channels: 1, seconds: 125 }],
    ['wav', { rate: 16_000, bits: 32, wave: loud }],
    ['flac', { rate: 16_000, channels: 6, wave: apart }],
  ])('differs in at most one bit of 1,000: %s %j', { timeout: 60_000 }, async (extension, sound, engine = 'native') => {
    useEngine('native');
    const source = wavFile({ wave: tune(1), seconds: 20, ...sound });
    const file = extension === 'wav' ? source : await encode(source, extension);
    const path = join(folder, file.name);
    writeFileSync(path, new Uint8Array(await file.arrayBuffer()));
    // It exits with 3 when a file is shorter than two minutes.
    const { stdout } = spawnSync('fpcalc', ['-plain', path], { encoding: 'utf8' });
    const theirs = decodeFingerprint(stdout);
    expect(encodeFingerprint(theirs)).toBe(stdout.trim());
    useEngine(engine);
    const ours = decodeFingerprint(await printOf(file));
    expect(ours.length).toBe(theirs.length);
    const bits = ours.reduce((sum, item, n) => sum + countBits(item ^ theirs[n]!), 0);
    expect(bits / (32 * ours.length)).toBeLessThanOrEqual(0.001);
  });
});

describe('a fingerprint', { timeout: 60_000 }, () => {
  const small = { rate: 11_025, channels: 1 };

  it('stops the decoder after two minutes', async () => {
    const { decoded, results } = await hear(wavFile({ ...small, wave: sine(440), seconds: 200 }), { fingerprint: {} });
    expect(decodeFingerprint(results.fingerprint!).length).toBe(948);
    expect(decoded.whole).toBe(false);
    expect(decoded.seconds).toBeLessThan(125);
  });

  it('has no items for a clip, and one value for silence or for samples that are no numbers', async () => {
    expect(await printOf(wavFile({ ...small, wave: tune(), seconds: 1 }))).toBe('AQAAAA');
    for (const sample of [0, NaN]) {
      const text = await printOf(wavFile({ ...small, bits: 32, wave: () => sample, seconds: 5 }));
      expect(new Set(decodeFingerprint(text))).toEqual(new Set([SILENCE]));
    }
  });

  it('knows a quieter lossy copy that starts late, and takes no tone or noise for another', async () => {
    const sound = async (wave: Wave, seconds: number, extension = 'flac') =>
      soundOf(decodeFingerprint(await printOf(await encode({ ...small, wave, seconds }, extension))), seconds);
    const song = tune(4);
    const original = await sound(song, 25);
    const late = await sound((time) => (time < 12.06 ? 0 : song(time - 12.06, 0) / 2), 37.06, 'mp3');
    expect([soundsTheSame(original, late), soundsTheSame(late, original)]).toEqual([true, true]);
    expect(soundsTheSame(original, await sound(tune(5), 25))).toBe(false);
    expect(soundsTheSame(await sound(sine(440), 25), await sound(sine(880), 25))).toBe(false);
    const noise = (seed: number) => sound((time) => (Math.sin(time * seed) * 1e5) % 0.5, 25);
    expect(soundsTheSame(await noise(1e7), await noise(3e7))).toBe(false);
  });
});
