import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyPatch, inspect, prepareWrite, readCover, readPictures, TagError } from '../../src/tags/index.js';
import { AUDIO_FORMATS, audioBytes, audioFile, bytesOf, coverImage } from '../support/audio.js';
import { expectSameBytes, FULL_TAGS, noisyImage } from './support.js';

/** For a longer search: TAG_RUNS=50 npx vitest run test/tags/properties. */
const RUNS = Number(process.env.TAG_RUNS ?? 1);

const text = fc.string({ unit: 'binary', minLength: 1, maxLength: 20 }).filter((value) => !/[\0\ufeff]/.test(value));
const orNone = <Value>(value: fc.Arbitrary<Value>) => fc.option(value, { freq: 4 });
const count = orNone(fc.integer({ min: 1, max: 999 }));
const changes = fc.record(
  {
    title: orNone(text),
    artist: orNone(text),
    album: orNone(text),
    comments: orNone(text),
    lyrics: orNone(fc.tuple(text, fc.integer({ min: 1, max: 3000 })).map(([line, times]) => line.repeat(times))),
    composers: orNone(fc.array(text, { minLength: 1, maxLength: 3 })),
    arrangers: orNone(fc.array(text, { minLength: 1, maxLength: 3 })),
    label: orNone(text),
    track: count,
    tracktotal: count,
    disc: count,
    year: orNone(fc.integer({ min: 1, max: 9999 })),
    rg_album_gain: orNone(fc.integer({ min: -2000, max: 2000 }).map((hundredths) => hundredths / 100)),
  },
  { requiredKeys: [] },
);
const edit = fc.record({
  changes,
  id3v23: fc.boolean(),
  coverSize: fc.constantFrom(undefined, undefined, 0, 500, 70_000),
});

describe.each(AUDIO_FORMATS)('%s', (format) => {
  it('reads back any series of edits, and undoes them to the first bytes', async () => {
    const original = await audioFile(format);
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
      let file: Blob = original;
      const expected: Record<string, unknown> = { ...(await inspect(original)).tags, length: null, bitrate: null };
      const patches: Uint8Array[] = [];
      for (const { changes, id3v23, coverSize } of edits) {
        const cover = coverSize === undefined ? undefined : coverSize ? noisyImage(coverSize) : null;
        const written = await prepareWrite(file, changes, { id3v23, cover });
        if (written) patches.unshift(written.undo);
        file = written?.data ?? file;
        Object.assign(expected, changes);
        const { tags } = await inspect(file);
        const present = Object.entries(expected).filter(([, value]) => value !== null);
        expect({ ...tags, length: undefined, bitrate: undefined }).toEqual(Object.fromEntries(present));
        if (cover !== undefined) expect((await readCover(file))?.data.length).toBe(cover?.length);
      }
      for (const patch of patches) file = (await applyPatch(file, patch)).data;
      expectSameBytes(await bytesOf(file), await bytesOf(original));
    });
    await fc.assert(property, { seed: 4, numRuns: 10 * RUNS });
  });

  it('answers a damaged or cut file with a result or a TagError, and can undo what it wrote to one', async () => {
    const { title, album, genres, track, year, comments } = FULL_TAGS;
    const whole = await audioBytes(
      format,
      { title, album, genres, track, year, comments },
      { cover: coverImage(0, 8) },
    );
    // Headers lie at the two ends, and padding is not worth hitting.
    const places = [...whole.keys()].filter((at) => whole.subarray(Math.max(0, at - 8), at + 8).some(Boolean));
    const place = fc.oneof(
      fc.nat(places.length - 1),
      fc.nat(Math.min(900, places.length - 1)),
      fc.nat(Math.min(600, places.length - 1)).map((n) => places.length - 1 - n),
    );
    const damage = fc.record({
      hits: fc.array(fc.tuple(place, fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0xff))), { maxLength: 4 }),
      cut: fc.option(place, { freq: 2 }),
    });
    const named = (error: unknown) => {
      if (!(error instanceof TagError)) throw error;
    };
    const property = fc.asyncProperty(damage, async ({ hits, cut }) => {
      const damaged = whole.slice(0, cut === null ? undefined : places[cut]);
      for (const [at, byte] of hits) damaged[places[at]!] = byte;
      const file = new Blob([damaged]);
      const found = await inspect(file).catch(named);
      const numbers = Object.values(found?.tags ?? {}).filter((value) => typeof value === 'number');
      expect(numbers.every(Number.isFinite)).toBe(true);
      await readPictures(file).catch(named);
      const written = await prepareWrite(file, { title: 'Mended' }).catch(named);
      if (!written) return;
      expect(written.data.size).toBeLessThan(whole.length + 10_000);
      expectSameBytes(await bytesOf((await applyPatch(written.data, written.undo)).data), damaged);
    });
    await fc.assert(property, { seed: 4, numRuns: 60 * RUNS });
  });
});
