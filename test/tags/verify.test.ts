// The checks that follow a write, each given a result that a faulty writer might produce.
import { expect, it } from 'vitest';
import { Source } from '../../src/tags/binary/source.js';
import type { Piece } from '../../src/tags/container.js';
import { openContainer } from '../../src/tags/detect.js';
import { readFields } from '../../src/tags/mapping/decode.js';
import { tableFor } from '../../src/tags/mapping/table.js';
import { assemble } from '../../src/tags/rewrite/pieces.js';
import { askSecondOpinion } from '../../src/tags/rewrite/second-opinion.js';
import { verify } from '../../src/tags/rewrite/verify.js';
import { audioFile, type AudioFormat } from '../support/audio.js';
import { be, bytes } from './build.js';

async function verified(format: AudioFormat, piecesOf: (size: number, audioStart: number) => Piece[]): Promise<void> {
  const file = await audioFile(format);
  const container = await openContainer(new Source(file, true));
  const pieces = piecesOf(file.size, container.audio.start);
  const expected = {
    tags: await readFields(container, tableFor()),
    pictures: [],
    landmarks: container.landmarks?.() ?? [],
  };
  await verify(await assemble(file, pieces), pieces, container, expected, tableFor());
}

it('passes a faithful copy', async () => {
  await expect(verified('aac', (size) => [{ start: 0, end: size }])).resolves.toBeUndefined();
});

it('notices audio that lost a byte', async () => {
  await expect(verified('flac', (size) => [{ start: 0, end: size - 1 }])).rejects.toThrow(
    /audio would not have stayed/,
  );
});

it('notices MP4 audio that moved while its offsets did not', async () => {
  const shifted = (size: number, audio: number) => [
    { start: 0, end: audio - 8 },
    bytes(be(8, 4), 'free'),
    { start: audio - 8, end: size },
  ];
  await expect(verified('aac', shifted)).rejects.toThrow(/index would no longer/);
});

it.each(['mp3', 'flac', 'aac', 'ogg', 'wav', 'ape', 'wma'] as const)(
  'has the second reader look for the title in %s',
  async (format) => {
    const file = await audioFile(format, { title: 'Old' });
    const container = await openContainer(new Source(file, true));
    await expect(askSecondOpinion(file, file, container, { title: 'New' })).rejects.toThrow(
      /did not find the new title/,
    );
  },
);
