import { albumKey } from '../../../albums/grouping.js';
import { isPlaceholder } from '../../../filenames/placeholders.js';
import { groupBy } from '../../../util/group-by.js';
import { dirname, extension } from '../../../util/path.js';
import type { Search, Tracks } from '../types.js';
import { Joined, keyOf } from './recordings.js';

/** Copies of the same music, each a list of rows, of which one is to be kept. */
export interface CopySet {
  copies: number[][];
  /** `strays`: the first copy is on an album, and the second on none. */
  type: 'albums' | 'tracks' | 'strays';
}

/** An album, or the tracks that are about to become one. */
interface Release {
  name: string;
  /** Its name without what follows in brackets, such as `(Deluxe Edition)`. */
  stem: string;
  rows: number[];
}

/** A recording that is on more releases than this is compared with its namesakes alone, so that cost stays linear. */
const MOST_PAIRED = 12;
/** So many tracks, all the same and in the same order, make two albums one whatever they are called. */
const TELLING = 3;

export class CopyFinder {
  /** For each row that has copies, a number that it shares with them. */
  readonly recordingOf = new Map<number, number>();
  private readonly releaseOf: (Release | undefined)[] = [];
  private readonly tracks: Tracks;

  constructor(private readonly search: Search) {
    this.tracks = search.tracks;
  }

  async find(found: readonly number[][]): Promise<CopySet[]> {
    await this.findReleases();
    const recordings: number[][] = [];
    for (const rows of found) {
      await this.search.checkpoint();
      for (const part of this.apart(rows)) {
        for (const row of part) this.recordingOf.set(row, recordings.length);
        recordings.push(part);
      }
    }
    return [...(await this.albums(recordings)), ...this.repeats(recordings), ...this.strays(recordings)];
  }

  private async findReleases(): Promise<void> {
    const { tracks, search } = this;
    const [names, albums] = [tracks.text('album'), tracks.stored('album_id')];
    const releases = new Map<unknown, Release | undefined>();
    for (let row = 0; row < tracks.count; row++) {
      if (row % 1024 === 0) await search.checkpoint();
      const name = names[row]!;
      const key = name && (albums[row] || `${dirname(tracks.paths[row]!)}\0${name}\0${extension(tracks.paths[row]!)}`);
      if (!releases.has(key)) {
        const folded = albumKey(name);
        const release = { name: keyOf(folded), stem: keyOf(folded.replace(/(?<=.)[([].*/, '')), rows: [] };
        releases.set(key, !name || isPlaceholder('album', name) ? undefined : release);
      }
      (this.releaseOf[row] = releases.get(key))?.rows.push(row);
    }
  }

  /** `''` for a track with no number. */
  private slotOf(row: number): string {
    const [disc, track] = [
      this.tracks.number('disc')[row] || this.tracks.stored('disc')[row],
      this.tracks.number('track')[row],
    ];
    return track ? `${Number(disc) || 1}.${track}` : '';
  }

  /** An album may hold a piece twice: two interludes, or a mono and a stereo disc. Those are told apart by number. */
  private apart(rows: number[]): number[][] {
    const isRepeated = [...groupBy(rows, (row) => this.releaseOf[row])].some(
      ([release, own]) =>
        release && own.length > 1 && new Set(own.map((row) => this.slotOf(row)).filter(Boolean)).size > 1,
    );
    return isRepeated
      ? [...groupBy(rows, (row) => this.slotOf(row)).values()].filter((part) => part.length > 1)
      : [rows];
  }

  private async albums(recordings: readonly number[][]): Promise<CopySet[]> {
    const shared = new Map<Release, Map<Release, { count: number; inOrder: number }>>();
    for (const rows of recordings) {
      await this.search.checkpoint();
      const onReleases = new Map(
        rows.flatMap((row) => (this.releaseOf[row] ? [[this.releaseOf[row], row] as const] : [])),
      );
      const all = [...onReleases].sort(([a], [b]) => a.rows[0]! - b.rows[0]!);
      for (const rivals of all.length > MOST_PAIRED ? groupBy(all, ([{ stem }]) => stem).values() : [all]) {
        rivals.slice(0, rivals.length > MOST_PAIRED ? 1 : -1).forEach(([one, row], n) => {
          const others = shared.get(one) ?? shared.set(one, new Map()).get(one)!;
          for (const [other, twin] of rivals.slice(n + 1)) {
            const { count = 0, inOrder = 0 } = others.get(other) ?? {};
            others.set(other, { count: count + 1, inOrder: inOrder + Number(this.slotOf(row) === this.slotOf(twin)) });
          }
        });
      }
    }
    const copies = new Joined<Release>();
    for (const [one, others] of shared) {
      for (const [other, overlap] of others) if (areCopies(one, other, overlap)) copies.join([one, other]);
    }
    return copies.sets().map((releases) => ({ type: 'albums', copies: releases.map(({ rows }) => rows) }));
  }

  /** Tracks that one album has twice, as after a folder was copied into itself. */
  private repeats(recordings: readonly number[][]): CopySet[] {
    const twice = recordings.flatMap((rows) =>
      [...groupBy(rows, (row) => this.releaseOf[row])].flatMap(([release, own]) =>
        release && own.length > 1 ? [own] : [],
      ),
    );
    return [...groupBy(twice, ([row]) => this.releaseOf[row!]).values()].map((lists) => this.layered(lists));
  }

  /** The first of each list makes one copy, the second another. `01 (1).mp3` comes after `01.mp3`. */
  private layered(lists: readonly number[][]): CopySet {
    const { paths } = this.tracks;
    const order = (a: number, b: number): number =>
      extension(paths[a]!).localeCompare(extension(paths[b]!)) || paths[a]!.length - paths[b]!.length || a - b;
    const copies: number[][] = [];
    for (const rows of lists) rows.toSorted(order).forEach((row, n) => (copies[n] ??= []).push(row));
    return { type: 'tracks', copies };
  }

  /** A song that is also on a compilation is no duplicate, but a copy that is on no album is. */
  private strays(recordings: readonly number[][]): CopySet[] {
    const { paths, stored } = this.tracks;
    const folderOf = (row: number): string => dirname(paths[row]!);
    const homed: { home: number; row: number }[] = [];
    const homeless: number[][] = [];
    for (const rows of recordings) {
      const loose = rows.filter((row) => !this.releaseOf[row]);
      if (loose.length === 0) continue;
      const homes = rows.filter((row) => this.releaseOf[row]);
      const home = homes.find((row) => !stored('comp')[row]) ?? homes[0];
      if (home === undefined) homeless.push(loose.sort((a, b) => (paths[a]! < paths[b]! ? -1 : 1)));
      else for (const row of loose) homed.push({ home, row });
    }
    const byHome = groupBy(homed, ({ home, row }) => `${this.releaseOf[home]!.rows[0]} ${folderOf(row)}`);
    // Folders that repeat each other are decided together, and copies within one folder song by song.
    const byFolders = groupBy(homeless, (rows) => {
      const folders = rows.map(folderOf);
      return new Set(folders).size === folders.length ? folders.join('\0') : rows;
    });
    return [
      ...Array.from(byHome.values(), (pairs): CopySet => ({
        type: 'strays',
        copies: [[...new Set(pairs.map(({ home }) => home))], pairs.map(({ row }) => row)],
      })),
      ...Array.from(byFolders.values(), (lists): CopySet =>
        lists.length === 1
          ? this.layered(lists)
          : { type: 'tracks', copies: lists[0]!.map((_, n) => lists.map((rows) => rows[n]!)) },
      ),
    ];
  }
}

/** Songs in common do not make copies: a compilation, a live album and a single each have their own place. */
function areCopies(a: Release, b: Release, { count, inOrder }: { count: number; inOrder: number }): boolean {
  const [fewer, more] = [Math.min(a.rows.length, b.rows.length), Math.max(a.rows.length, b.rows.length)];
  // A single is often named after its album.
  if (a.name === b.name) return inOrder * 2 >= fewer || (count === fewer && (count >= TELLING || fewer === more));
  return inOrder >= TELLING && inOrder === (a.stem === b.stem ? fewer : more);
}
