import { describe, expect, it, vi } from 'vitest';
import { soundOf } from '../../src/audio/fingerprints/compare.js';
import { likelyPairs, sketch, SKETCH_WORDS } from '../../src/audio/fingerprints/sketch.js';
import type { Values } from '../../src/library/fields.js';
import { findSameSound, tracksWithoutFingerprint } from '../../src/operations/findings/same-sound.js';
import { heardAs, madeUpItems, reencoded, silentItems } from '../support/fingerprints.js';
import { testSession } from '../support/session.js';

const SONG = madeUpItems(1, 200);
const SHORT = madeUpItems(2, 40);
const upTo = (items: number[], seconds: number): number[] => items.slice(0, Math.round(seconds * 8.077));
const groupsOf = async (...tracks: Values[]) => findSameSound(await testSession({ tracks }));

describe('duplicates by sound', () => {
  it.each<[string, number[][], number[][]]>([
    ['another encoding', [SONG], [reencoded(SONG)]],
    ['a second of silence first', [SONG], [silentItems(1), SONG]],
    ['a minute of silence first', [silentItems(10), SONG], [silentItems(60), reencoded(SONG)]],
    ['a longer gap at the end', [SONG], [SONG, silentItems(3)]],
    ['a short track with silence around it', [SHORT], [silentItems(15), reencoded(SHORT), silentItems(30)]],
    ['a track that silence takes past two minutes', [upTo(SONG, 110)], [silentItems(20), upTo(SONG, 110)]],
  ])('are found through %s', async (_, a, b) => {
    expect(await groupsOf(heardAs(...a), heardAs(madeUpItems(3, 200)), heardAs(...b))).toEqual([[1, 3]]);
    expect(await groupsOf(heardAs(...b), heardAs(...a))).toEqual([[1, 2]]);
  });

  it.each<[string, number[][], number[][]]>([
    ['silence', [silentItems(60)], [silentItems(60)]],
    ['very short tracks', [upTo(SHORT, 5)], [upTo(SHORT, 5)]],
    ['one sting in long silence', [upTo(SHORT, 5), silentItems(60)], [upTo(SHORT, 5), silentItems(60)]],
    ['a shared intro', [SONG], [upTo(SONG, 30), madeUpItems(4, 170)]],
    ['an intro that is nearly all that is heard', [SONG], [upTo(SONG, 112), madeUpItems(4, 88)]],
    ['a shorter edit', [SONG], [upTo(SONG, 190)]],
    ['a preview', [SONG], [upTo(SONG, 30)]],
    ['an edit without the intro', [SONG], [SONG.slice(80)]],
    ['another intro of the same length', [SONG], [madeUpItems(4, 10), SONG.slice(81)]],
    ['a track that falls silent where the other goes on', [upTo(SONG, 100)], [upTo(SONG, 50), silentItems(50)]],
    ['an opening that is silent in one', [SONG], [silentItems(30), SONG.slice(242)]],
  ])('are not made of %s', async (_, a, b) => {
    expect(await groupsOf(heardAs(...a), heardAs(...b))).toEqual([]);
    expect(await groupsOf(heardAs(...b), heardAs(...a))).toEqual([]);
  });

  it('leaves out tracks of unknown length, and names a fingerprint that is none every time', async () => {
    const unknown = { ...heardAs(SONG), length: 0 };
    const session = await testSession({
      tracks: [unknown, unknown, { acoustid_fingerprint: 'n/a' }, { title: 'New' }],
    });
    const onUnreadable = vi.fn();
    for (let run = 0; run < 2; run++) expect(await findSameSound(session, { onUnreadable })).toEqual([]);
    expect(onUnreadable.mock.calls).toMatchObject(Array(2).fill([3, { code: 'bad-fingerprint' }]));
    expect(tracksWithoutFingerprint(session.library)).toEqual([4]);
  });

  it('reads what beets stored as bytes', async () => {
    const session = await testSession({ tracks: [heardAs(SONG), heardAs(SONG), { title: 'New' }] });
    session.library.database.run('UPDATE items SET acoustid_fingerprint = CAST(acoustid_fingerprint AS BLOB)');
    expect(await findSameSound(session)).toEqual([[1, 2]]);
    expect(tracksWithoutFingerprint(session.library)).toEqual([3]);
  });

  it('is not put out by a neighbour with zero bytes, broken UTF-8 or a length that is text', async () => {
    const session = await testSession({ tracks: [{ title: 'Odd' }, heardAs(SONG), heardAs(SONG)] });
    session.library.database.run("UPDATE items SET acoustid_fingerprint = x'00ff0041', length = '1,2' WHERE id = 1");
    expect(await findSameSound(session)).toEqual([[2, 3]]);
  });

  it('computes nothing twice, and follows edits and removals', async () => {
    const { library, jobs } = await testSession({ tracks: [heardAs(SONG), heardAs(SONG), heardAs(SHORT)] });
    const compute = vi.fn(jobs.compute);
    const find = (among?: number[]) => findSameSound({ library, jobs: { ...jobs, compute } as typeof jobs }, { among });
    expect(await find()).toEqual([[1, 2]]);
    compute.mockClear();
    library.apply([library.editing('item', 1, { title: 'Other' })!]);
    expect(await find()).toEqual([[1, 2]]);
    expect(compute).not.toHaveBeenCalled();
    library.apply([library.editing('item', 3, heardAs(reencoded(SONG)))!]);
    expect(await find()).toEqual([[1, 2, 3]]);
    expect(await find([3, 2])).toEqual([[3, 2]]);
    library.apply(library.removing('item', 1));
    expect(await find()).toEqual([[2, 3]]);
  });

  it('gathers hundreds of copies into one group, over several batches', async () => {
    const copies = Array.from({ length: 600 }, (_, n) => heardAs(reencoded(SHORT, n)));
    expect((await groupsOf(...copies)).map((group) => group.length)).toEqual([600]);
  });

  it('compares a linear number of pairs, even where all share a jingle and a length', () => {
    const count = 1000;
    const pairsAmong = (intro: number[]): number => {
      const sketches = new Int32Array(count * SKETCH_WORDS);
      for (let n = 0; n < count; n++) {
        const items = Int32Array.from([...intro, ...madeUpItems(n + 10, 100)]);
        sketch(soundOf(items, 200), sketches.subarray(n * SKETCH_WORDS));
      }
      return likelyPairs(sketches).length / 2;
    };
    expect(pairsAmong([])).toBe(0);
    expect(pairsAmong(upTo(SHORT, 15))).toBeLessThan(20 * count);
  });
});
