import { readFileSync } from 'node:fs';
import { drawCover } from '../../src/hosts/browser/sample/cover.js';
import { writeTags, type TagChanges, type WriteOptions } from '../../src/tags/index.js';

/** Made by scripts/make-audio.js. All but the DSF file last about a second. */
export const FIXTURES = {
  mp3: 'tone.mp3',
  flac: 'tone.flac',
  aac: 'tone.m4a',
  alac: 'tone.alac.m4a',
  ogg: 'tone.ogg',
  opus: 'tone.opus',
  wav: 'tone.wav',
  aiff: 'tone.aiff',
  dsf: 'silence.dsf',
  ape: 'silence.ape',
  wavpack: 'tone.wv',
  musepack: 'silence.mpc',
  wma: 'tone.wma',
};

export type AudioFormat = keyof typeof FIXTURES;
export const AUDIO_FORMATS = Object.keys(FIXTURES) as AudioFormat[];

export const bytesOf = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());

/** A small, real audio file with these tags. */
export async function audioFile(format: AudioFormat, tags: TagChanges = {}, options?: WriteOptions): Promise<File> {
  const bare = new Blob([readFileSync(new URL(`../fixtures/audio/${FIXTURES[format]}`, import.meta.url))]);
  return new File([await bytesOf(await writeTags(bare, tags, options))], FIXTURES[format]);
}

export const audioBytes = async (format: AudioFormat, tags?: TagChanges, options?: WriteOptions) =>
  bytesOf(await audioFile(format, tags, options));

/** A small PNG, another for each seed. */
export const coverImage = (seed = 0, size = 64): Uint8Array => drawCover(seed, size);
