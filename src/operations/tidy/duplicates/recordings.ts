import { isPlaceholder } from '../../../filenames/placeholders.js';
import { groupBy } from '../../../util/group-by.js';
import { lettersOf } from '../../../util/path.js';
import { SAME_LENGTH } from '../../findings/duplicates.js';
import type { Search } from '../types.js';

const ROWS_A_TURN = 2048;
/** Most names are such, and need no folding. */
const PLAIN = /^[A-Za-z0-9 ]*$/;

/** Sets that grow by joining their members. */
export class Joined<Member> {
  private readonly parents = new Map<Member, Member>();

  join(members: readonly Member[]): void {
    const root = this.rootOf(members[0]!);
    this.parents.set(root, root);
    for (const member of members) this.parents.set(this.rootOf(member), root);
  }

  rootOf(member: Member): Member {
    let root = member;
    for (let up = this.parents.get(root); up !== undefined && up !== root; up = this.parents.get(root)) root = up;
    if (root !== member) this.parents.set(member, root);
    return root;
  }

  sets(): Member[][] {
    return [...groupBy([...this.parents.keys()], (member) => this.rootOf(member)).values()];
  }
}

/** The rows of each recording that is there more than once: by title, artist and length, or by `sameSound`. */
export async function findRecordings(search: Search, sameSound: readonly number[][]): Promise<number[][]> {
  const { tracks, checkpoint } = search;
  const [titles, artists] = [tracks.text('title'), tracks.text('artist')];
  await checkpoint();
  const lengths = tracks.number('length');
  const keys = new Map<string, string>();
  const byArtist = new Map<string, number[]>();
  for (let row = 0; row < tracks.count; row++) {
    if (row % ROWS_A_TURN === 0) await checkpoint();
    const artist = artists[row]!;
    if (!keys.has(artist)) keys.set(artist, isPlaceholder('artist', artist) ? '' : keyOf(artist));
    const key = keys.get(artist)!;
    if (!key || !titles[row] || !lengths[row]) continue;
    if (!byArtist.get(key)?.push(row)) byArtist.set(key, [row]);
  }

  const recordings = new Joined<number>();
  let seen = 0;
  for (const rows of byArtist.values()) {
    if (rows.length < 2) continue;
    const byTitle = new Map<string, number[]>();
    for (const row of rows) {
      if (++seen % ROWS_A_TURN === 0) await checkpoint();
      const key = keyOf(titles[row]!);
      if (!byTitle.get(key)?.push(row)) byTitle.set(key, [row]);
    }
    for (const namesakes of byTitle.values()) {
      if (namesakes.length < 2 || isPlaceholder('title', titles[namesakes[0]!]!)) continue;
      let shortest = -Infinity;
      const runs = groupBy(
        namesakes.sort((a, b) => lengths[a]! - lengths[b]!),
        (row) => (lengths[row]! - shortest > SAME_LENGTH ? (shortest = lengths[row]!) : shortest),
      );
      for (const run of runs.values()) if (run.length > 1) recordings.join(run);
    }
  }
  for (const ids of sameSound) {
    const rows = ids.flatMap((id) => tracks.rowOf(id) ?? []);
    if (rows.length > 1) recordings.join(rows);
  }
  return recordings.sets();
}

/** A name of signs alone, such as `!!!`, is its own key. */
export const keyOf = (name: string): string =>
  (PLAIN.test(name) ? name.toLowerCase().replaceAll(' ', '') : lettersOf(name)) || name.trim();
