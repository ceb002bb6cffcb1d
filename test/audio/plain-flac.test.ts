import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { layoutOf } from '../../src/audio/layout.js';
import { decodePlainFlac } from '../../src/audio/plain-flac.js';
import { bytesOf } from '../support/audio.js';
import { canRun } from '../support/programs.js';
import { encode, sine, tune, wavBytes, type Sound, type Wave } from '../support/sound.js';

/** The samples as integers, or nothing if the file is declined. */
async function decode(bytes: Uint8Array, bits: number): Promise<number[] | undefined> {
  const read = (into: Uint8Array, at: number) => Buffer.from(bytes.subarray(at)).copy(into);
  const file = { size: bytes.length, read };
  const samples: number[] = [];
  const keep = (block: Float32Array) => block.forEach((sample) => samples.push(sample * 2 ** (bits - 1)));
  return (await decodePlainFlac(file, await layoutOf(file), keep)) ? samples : undefined;
}

async function expectExact(bytes: Uint8Array, sound: Sound): Promise<void> {
  const [wav, bits] = [wavBytes(sound), sound.bits ?? 16];
  const samples = (await decode(bytes, bits)) ?? [];
  expect(samples).toHaveLength(((wav.length - 44) * 8) / bits);
  expect(samples.findIndex((sample, i) => sample !== wav.readIntLE(44 + (i * bits) / 8, bits / 8))).toBe(-1);
}

const noise: Wave = (time, channel) => 1.2 * Math.sin(time * 1e9 + channel * 2e9 * time);
/** Each quarter of a second calls for another kind of subframe, or of stereo. */
const PARTS: Wave[] = [
  tune(),
  () => 0,
  noise,
  () => 0.25,
  sine(50),
  (time, channel) => Math.round(tune(1)(time, channel) * 64) / 64,
  (time, channel) => (channel ? noise(time, 0) : -noise(time, 0)),
  (time, channel) => tune(2)(time, 0) + channel * 0.01 * noise(time, 0),
  (time, channel) => tune(2)(time, 0) + (1 - channel) * 0.01 * noise(time, 0),
  (time) => (Math.round(time * 44_100) % 997 ? 0 : 1),
];
const medley: Sound = {
  wave: (time, channel) => PARTS[Math.floor(time * 4) % PARTS.length]!(time, channel),
  seconds: 2.501,
};

describe.skipIf(!canRun('flac', '--version'))('files of the reference encoder', () => {
  it.each<[string, Partial<Sound>]>([
    ['-0', {}],
    ['-5', { channels: 1, rate: 11_025 }],
    ['-8', {}],
    ['-8', { bits: 24, rate: 96_000 }],
    ['--lax -l 32 -b 65535 -r 15', { bits: 24, rate: 37_800 }],
    ['--lax -l 3 -b 17', { rate: 12_000 }],
    ['-l 0 -b 192 -m', {}],
  ])('decode exactly: %s %o', async (flags, form) => {
    const sound = { ...medley, ...form };
    const options = { input: wavBytes(sound), maxBuffer: 1e8 };
    await expectExact(spawnSync('flac', ['-s', '-c', ...flags.split(' '), '-'], options).stdout, sound);
  });
});

it("decodes FFmpeg's files exactly, over several reads", async () => {
  const sound: Sound = { wave: noise, seconds: 5, bits: 24, rate: 96_000 };
  await expectExact(await bytesOf(await encode(sound, 'flac')), sound);
  await expectExact(await bytesOf(await encode(medley, 'flac', '-compression_level', '12')), medley);
});

it('declines a file with any byte of its audio changed, or its end missing', async () => {
  const bytes = await bytesOf(await encode({ wave: tune(), seconds: 0.3 }, 'flac'));
  for (let at = bytes.length - 1; at > 9000; at -= 211) {
    expect(await decode(bytes.with(at, bytes[at]! ^ (1 << (at % 8))), 16)).toBeUndefined();
  }
  expect(await decode(bytes.subarray(0, -1), 16)).toBeUndefined();
});

it('leaves surround sound to FFmpeg', async () => {
  expect(
    await decode(await bytesOf(await encode({ wave: tune(), seconds: 0.1, channels: 6 }, 'flac')), 16),
  ).toBeUndefined();
});
