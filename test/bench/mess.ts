// The catalog, with most releases damaged in one way each.
import { releases, type Fields, type Release } from './catalog.js';

const misread = (text: unknown): string => Buffer.from(String(text)).toString('latin1');
const UNTAGGED = { title: '', artist: '', album: '', albumartist: '', track: 0, disc: 0, year: 0, album_id: null };

const DAMAGE: ((track: Fields) => Fields)[] = [
  () => UNTAGGED,
  () => UNTAGGED,
  ({ track }) => ({ title: `Track ${track}`, artist: 'Unknown Artist', albumartist: '' }),
  ({ title, artist, album }) => ({ title: misread(title), artist: misread(artist), album: misread(album) }),
  ({ title, album }) => ({ title: `${title} (Official Video)`, album: album ? ` ${album}  www.example.com` : '' }),
  ({ artist, title }) => ({ artist: String(artist).toUpperCase(), title: String(title).toLowerCase() }),
  ({ track }): Fields => (track === 2 ? { year: 0, artist: '', genres: '' } : {}),
  () => ({}),
  () => ({}),
];
/** One release in so many is a second copy of the one before. */
const COPIES = 20;

function pathOf({ albumartist, artist, album, year, track, title, path }: Fields, style: number): string {
  const number = String(track).padStart(2, '0');
  const safe = (text: unknown): string => String(text).replace(/[/:?]/g, '_');
  const name = [
    `${safe(albumartist)}/${safe(album)}/${number} ${safe(title)}`,
    `${safe(albumartist)} - ${safe(album)} (${year})/${number} - ${safe(artist)} - ${safe(title)}`,
    `new/${safe(albumartist)}-${safe(album)}-${year}-GRP/${number}-${safe(artist)}-${safe(title)}`.replaceAll(' ', '_'),
  ][style % 3]!;
  return (album ? name : `Downloads/${safe(artist)} - ${safe(title)}`) + String(path).replace(/^.*(?=\.)/, '');
}

export function* messyReleases(trackCount: number): Generator<Release> {
  let [count, previous]: [number, Release | undefined] = [0, undefined];
  for (const release of releases(trackCount)) {
    const original = ++count % COPIES === 0 && release.album && previous?.album ? previous : undefined;
    const damage = DAMAGE[count % DAMAGE.length]!;
    const tracks = release.tracks.map(({ fixed, flexible }, n) => {
      const own = { id: fixed.id!, album_id: fixed.album_id!, format: fixed.format!, path: fixed.path! };
      const right = { ...(original?.tracks[n]?.fixed ?? fixed), ...own };
      const path = `${original ? 'old/' : ''}${pathOf(right, Math.floor(count / DAMAGE.length))}`;
      return { fixed: { ...right, ...damage(right), path }, flexible };
    });
    yield { album: tracks[0]!.fixed.album_id ? release.album : undefined, tracks };
    previous = release;
  }
}
