import { isVarious } from './generic-folders.js';
import { firstArtist, nameKey } from './name-key.js';
import type { Guesses, NamedFile } from './types.js';

/** What the files in the folder say of it. */
export interface Contents {
  /** The artist that most of them name, in tags or in their names. */
  artist?: string;
  /** They name many artists. */
  isMixed: boolean;
  /** Most have a track number, and few share one. */
  isNumbered: boolean;
  /** Track numbers come twice: it is more than one album. */
  clashes: boolean;
  count: number;
}

export function contentsOf(files: readonly NamedFile[], read: readonly Guesses[]): Contents {
  const credits = new Map<string, number>();
  const slots = new Set<number>();
  let [credited, numbered] = [0, 0];
  files.forEach(({ tags }, n) => {
    const artist = tags.albumartist || tags.artist || read[n]!.artist?.value;
    if (artist) credits.set(artist, (credits.get(artist) ?? 0) + 1);
    if (artist) credited++;
    const track = tags.track || read[n]!.track?.value;
    if (track) slots.add((tags.disc || read[n]!.disc?.value || 1) * 10_000 + track);
    if (track) numbered++;
  });
  const hosts = new Map<string, { name: string; count: number }>();
  for (const [name, count] of credits) {
    const key = nameKey(firstArtist(name));
    const held = hosts.get(key);
    hosts.set(key, {
      name: held && held.name.length <= name.length ? held.name : name,
      count: count + (held?.count ?? 0),
    });
  }
  const main = [...hosts.values()].find(({ name, count }) => count > credited * 0.6 && !isVarious(name));
  // An album in two formats has each number twice.
  const formats = new Set(files.map(({ path }) => path.slice(path.lastIndexOf('.')))).size;
  const clashes = slots.size < numbered * 0.7 && !(formats === 2 && slots.size * 2 === numbered);
  return {
    artist: credited >= files.length / 2 ? main?.name : undefined,
    isMixed: !main && credited >= files.length / 2,
    isNumbered: numbered >= files.length * 0.7 && !clashes,
    clashes,
    count: files.length,
  };
}
