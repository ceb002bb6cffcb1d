import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { beforeEach, describe, expect, it } from 'vitest';
import { listen } from '../../src/audio/listen.js';
import { judge } from '../../src/operations/audio/check-damage.js';
import { writeTags } from '../../src/tags/index.js';
import { AUDIO_FORMATS, audioFile, bytesOf, coverImage } from '../support/audio.js';
import { canRun } from '../support/programs.js';
import { audioContext, encode, tune, useEngine, wavBytes, type Sound } from '../support/sound.js';

const sound: Sound = { wave: tune(), seconds: 4 };
const made = new Map<string, Promise<Buffer>>();

/** A copy, to be damaged. */
async function sample(extension: string, ...words: string[]): Promise<Buffer> {
  const key = [extension, ...words].join();
  if (!made.has(key))
    made.set(
      key,
      encode(sound, extension, ...words)
        .then(bytesOf)
        .then(Buffer.from),
    );
  return Buffer.from(await made.get(key)!);
}

async function faultsOf(bytes: Uint8Array | Blob, name = 'a.bin'): Promise<string[]> {
  const { faults, problem } = judge(await listen(audioContext, new File([bytes as BlobPart], name), { damage: {} }));
  return faults?.map(({ reason }) => reason.code) ?? [`unchecked: ${problem?.code}`];
}

const middle = (bytes: Buffer): number => bytes.length >> 1;
const flip = (bytes: Buffer, at = middle(bytes)): Buffer => (bytes.writeUInt8(bytes[at]! ^ 0x10, at), bytes);
const cut = (bytes: Buffer): Buffer => bytes.subarray(0, Math.floor(bytes.length * 0.7));
const blank = (bytes: Buffer): Buffer => bytes.fill(0, middle(bytes), middle(bytes) + 4096);
const ID3V1 = Buffer.from('TAGA title'.padEnd(128, '\0'));
const MD5_AT = 26;

describe.each(['wasm', 'native'] as const)('damage, with the %s engine', (engine) => {
  beforeEach(() => void useEngine(engine));

  it.each(AUDIO_FORMATS)('finds none in a sound %s file with a cover', async (format) => {
    const file = await audioFile(format, { title: 'A' }, { cover: coverImage() });
    expect(await faultsOf(file, file.name)).toEqual([]);
  });

  it.each(['flac', 'wv', 'ogg', 'mp3'])('does not take a tag behind a %s file for damage', async (extension) => {
    expect(await faultsOf(Buffer.concat([await sample(extension), ID3V1]), `a.${extension}`)).toEqual([]);
  });

  it.each(['flac', 'mp3', 'm4a'])('does not take a broken cover in a %s file for damage', async (extension) => {
    const image = Buffer.from(coverImage());
    const bytes = Buffer.from(
      await bytesOf(await writeTags(new Blob([(await sample(extension)) as BlobPart]), {}, { cover: image })),
    );
    const at = bytes.indexOf(image);
    expect(await faultsOf(bytes.fill(7, at, at + 40), `a.${extension}`)).toEqual([]);
  });

  it.each(['flac', 'mp3', 'ogg', 'opus', 'wav', 'aiff', 'wv', 'wma'])(
    'finds a %s file cut short',
    async (extension) => {
      expect(await faultsOf(cut(await sample(extension)), `a.${extension}`)).toEqual(
        expect.arrayContaining([expect.stringMatching(/^(cut-short|wrong-length)$/)]),
      );
    },
  );

  it('finds an Ogg file that lacks only its last page', async () => {
    const bytes = await sample('ogg');
    expect(await faultsOf(bytes.subarray(0, bytes.lastIndexOf('OggS')))).toEqual(['cut-short']);
  });

  it('finds an MP4 file cut short, with its index at either end', async () => {
    expect(await faultsOf(cut(await sample('m4a')))).toEqual(['audio-undecodable']);
    expect(await faultsOf(cut(await sample('m4a', '-movflags', '+faststart')))).toContain('cut-short');
  });

  it.each(['flac', 'ogg', 'opus', 'wv'])('finds one flipped bit in a %s file', async (extension) => {
    expect(await faultsOf(flip(await sample(extension)))).not.toEqual([]);
  });

  it('finds a blank sector in an MP3, which has no checksum', async () => {
    expect(await faultsOf(blank(await sample('mp3', '-write_xing', '0')), 'a.mp3')).toContain('mpeg-gaps');
  });

  it('warns of an MP3 with no index that ends mid-frame, or in zeros', async () => {
    const bytes = await sample('mp3', '-write_xing', '0');
    expect(await faultsOf(bytes, 'a.mp3')).toEqual([]);
    expect(await faultsOf(bytes.subarray(0, -100), 'a.mp3')).toContain('mpeg-end');
    expect(await faultsOf(bytes.fill(0, middle(bytes)), 'a.mp3')).toContain('mpeg-end');
  });

  it('checks the MD5 of FLAC, unless it was never set', async () => {
    expect(await faultsOf(flip(await sample('flac'), MD5_AT))).toEqual(['md5-mismatch']);
    expect(await faultsOf((await sample('flac')).fill(0, MD5_AT, MD5_AT + 16))).toEqual([]);
  });

  it('names a file that is empty, or all zeros', async () => {
    expect(await faultsOf(Buffer.alloc(0), 'a.mp3')).toEqual([expect.stringMatching(/^audio-(undecodable|empty)$/)]);
    expect(await faultsOf(Buffer.alloc(9999), 'a.flac')).toEqual([
      expect.stringMatching(/^audio-(undecodable|empty)$/),
    ]);
  });
});

describe.skipIf(!canRun('flac', '--version'))('against flac -t', () => {
  beforeEach(() => void useEngine('wasm'));
  const flac = (input: Buffer, ...words: string[]) => spawnSync('flac', ['-s', ...words, '-'], { input });

  it.each([
    [8, 1],
    [16, 1],
    [16, 6],
    [24, 2],
  ])('signs %i bits in %i channels as it does', async (bits, channels) => {
    const width = bits / 8;
    // Every value at random, the extremes too, and a count that fills no block.
    const raw = wavBytes({ wave: (time, channel) => Math.sin(time * 1e9 + channel) * 1.1, seconds: 1, bits: 24 });
    const samples = raw.subarray(44, 44 + 10_007 * channels * width);
    const form = ['--endian=little', '--sign=signed', `--channels=${channels}`, `--bps=${bits}`, '--sample-rate=44100'];
    const bytes = flac(samples, '-c', '--force-raw-format', ...form).stdout;
    // An encoder that writes to a pipe cannot go back to sign.
    createHash('md5').update(samples).digest().copy(bytes, MD5_AT);
    expect([flac(bytes, '-t').status, await faultsOf(bytes)]).toEqual([0, []]);
    expect(await faultsOf(flip(bytes, MD5_AT))).toEqual(['md5-mismatch']);
  });

  it('agrees on files that are damaged all along their audio', async () => {
    const { length } = await sample('flac');
    for (let n = 1; n <= 12; n++) {
      const at = Math.floor((length * n) / 12) - 1;
      const bytes = n % 3 ? flip(await sample('flac'), at) : (await sample('flac')).subarray(0, at);
      expect([at, (await faultsOf(bytes)).length > 0]).toEqual([at, flac(bytes, '-t').status !== 0]);
    }
  });
});

it.skipIf(!canRun('ffmpeg', '-version'))('finds none in an MP3 whose frames end in stuffing', async ({ skip }) => {
  const words = ['-v', 'error', '-i', '-', '-c:a', 'libshine', '-f', 'mp3', '-'];
  const { status, stdout } = spawnSync('ffmpeg', words, { input: wavBytes(sound) });
  skip(status !== 0, 'This ffmpeg has no Shine encoder.');
  expect(await faultsOf(stdout, 'a.mp3')).toEqual([]);
});
