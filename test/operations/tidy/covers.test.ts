import { describe, expect, test } from 'vitest';
import { shrinkImage } from '../../../src/operations/covers/shrink.js';
import { imageSize, imageType, readCover } from '../../../src/tags/index.js';
import { audioBytes, bytesOf, coverImage } from '../../support/audio.js';
import { command } from '../../support/command.js';
import { testSession } from '../../support/session.js';
import { audioContext, useEngine } from '../../support/sound.js';

const [small, medium] = [coverImage(1, 100), coverImage(1, 600)];
// Decoders stop at a PNG's end, so padding makes it large at little cost.
const huge = new Uint8Array(Buffer.concat([coverImage(1, 1500), Buffer.alloc(1_100_000)]));

async function albumWith(covers: Uint8Array[], others: Record<string, Uint8Array> = {}) {
  const files = { ...others };
  for (const [n, cover] of covers.entries()) {
    const tags = { title: `Song ${n}`, track: n + 1, artist: 'Ann', albumartist: 'Ann', album: 'Day' };
    files[`Ann/Day/${n}.mp3`] = await audioBytes('mp3', tags, { cover });
  }
  const session = await testSession({ files });
  await command(session, 'scan');
  const read = async (name: string) => bytesOf(await session.host.files.open(`Ann/Day/${name}`));
  const width = async (name: string) => imageSize((await readCover(new Blob([await read(name)])))!.data)!.width;
  return { session, files, read, width };
}

const same = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

describe('covers in Tidy', () => {
  test('an oversized one is shrunk, its original is saved, and one undo takes both back', async () => {
    const { session, files, read, width } = await albumWith([huge, huge, medium]);
    await command(session, 'tidy -y');
    expect(await width('0.mp3')).toBe(1500);

    await command(session, 'tidy --only covers', 'y');
    expect([await width('0.mp3'), await width('1.mp3'), await width('2.mp3')]).toEqual([1200, 1200, 600]);
    expect(same(await read('cover.png'), huge)).toBe(true);
    expect((await command(session, 'tidy -p --only covers')).out).not.toContain('oversized');

    await command(session, 'undo');
    expect(same(await read('0.mp3'), files['Ann/Day/0.mp3']!)).toBe(true);
    expect(await session.host.files.stat('Ann/Day/cover.png')).toBeNull();
    expect((await command(session, 'tidy -p --only covers')).out).toContain('oversized');
  });

  test('the original does not replace a cover file that is there', async () => {
    const { session, read } = await albumWith([huge], { 'Ann/Day/cover.png': medium });
    await command(session, 'tidy --only covers', 'y');
    expect(same(await read('cover.png'), medium)).toBe(true);
    expect(same(await read('cover (full size).png'), huge)).toBe(true);
  });

  test('a thumbnail in the tags gives way to the cover file', async () => {
    const { session, width } = await albumWith([small, small], { 'Ann/Day/folder.png': medium });
    await command(session, 'tidy --only covers', 'y');
    expect([await width('0.mp3'), await width('1.mp3')]).toEqual([600, 600]);
  });

  test('an image that is not named as a cover is not taken for one', async () => {
    const { session, width } = await albumWith([small], { 'Ann/Day/ticket.png': medium });
    await command(session, 'tidy --only covers', 'y');
    expect(await width('0.mp3')).toBe(100);
  });

  test('a small cover with no larger one at hand is pointed out', async () => {
    const { out, error } = await command((await albumWith([small])).session, 'tidy -p --only covers');
    expect(out + error).toContain('The cover is small (100 × 100');
  });

  test('a small cover file is offered, and not replaced unasked', async () => {
    const { session, read } = await albumWith([medium], { 'Ann/Day/cover.png': small });
    expect((await command(session, 'tidy -p --only covers')).out).toContain('The cover file is small');
    await command(session, 'tidy -y --all');
    expect(same(await read('cover.png'), small)).toBe(true);
    await command(session, 'tidy --only covers', 'y');
    expect(same(await read('cover.png'), medium)).toBe(true);
  });
});

describe.each(['native', 'wasm'] as const)('shrinking by the %s engine', (engine) => {
  test('gives a JPEG of that width, and leaves a narrow image alone', async () => {
    useEngine(engine);
    const shrunk = await shrinkImage(audioContext, medium, { maxWidth: 251 });
    expect([imageType(shrunk)?.mime, imageSize(shrunk)]).toEqual(['image/jpeg', { width: 251, height: 251 }]);
    expect(imageSize(await shrinkImage(audioContext, shrunk, { maxWidth: 50 }))).toEqual({ width: 50, height: 50 });
    expect(await shrinkImage(audioContext, small, { maxWidth: 251 })).toBe(small);
  });

  test('names an image that is cut short', async () => {
    useEngine(engine);
    await expect(shrinkImage(audioContext, medium.slice(0, 200), { maxWidth: 100 })).rejects.toThrow('cannot be read');
  });
});
