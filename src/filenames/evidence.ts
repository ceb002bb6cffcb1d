import type { Folder } from './folder-path.js';
import { firstArtist, nameKey } from './name-key.js';
import { isPlaceholder } from './placeholders.js';
import type { Evidence } from './types.js';

/** Names by their key. Of several spellings, the first with both capitals and small letters. */
class Spellings {
  private readonly byKey = new Map<string, string>();
  private readonly seen = new Set<string>();
  /** Those with both capitals and small letters. */
  private readonly kept = new Set<string>();
  private last = '';

  /** The keys that were asked for in vain, since this was last emptied. */
  missed: string[] = [];

  constructor(private readonly field: 'artist' | 'album') {}

  add(name: string): void {
    if (!name || name === this.last) return;
    this.last = name;
    if (this.seen.has(name)) return;
    this.seen.add(name);
    if (isPlaceholder(this.field, name)) return;
    const key = nameKey(name);
    const held = this.byKey.get(key);
    if (isMixedCase(name)) this.kept.add(name);
    if (held === undefined || (!this.kept.has(held) && this.kept.has(name))) this.byKey.set(key, name);
  }

  has(key: string): boolean {
    return this.byKey.has(key);
  }

  /** A spelling that the library has is never traded for another. */
  find(name: string): string | undefined {
    if (this.kept.has(name)) return name;
    const key = nameKey(name);
    const held = this.byKey.get(key);
    if (held === undefined) this.missed.push(key);
    return held;
  }
}

const isMixedCase = (name: string): boolean => name !== name.toLowerCase() && name !== name.toUpperCase();

/** What is in a folder: the other artists, by key, and how many albums may be those of the one it is called after. */
interface Shelf {
  others: Set<string>;
  own: number;
}

/** What a library knows, gathered from its tags and from how its folders lie. */
export class Knowledge implements Evidence {
  readonly artists = new Spellings('artist');
  readonly albums = new Spellings('album');
  private readonly below = new Map<string, Shelf>();
  private readonly noted = new Set<string>();

  artist(name: string): string | undefined {
    return this.artists.find(name);
  }

  album(name: string): string | undefined {
    return this.albums.find(name);
  }

  /** Notes an album's folder, the folders above it, and its artist if its tags or its name give one. */
  addAlbum(folder: string, [parent, above]: readonly Folder[], artist: string): void {
    if (!parent || this.noted.has(folder)) return;
    this.noted.add(folder);
    if (artist) this.note(parent, firstArtist(artist));
    else this.shelf(parent.path).own++;
    // What holds `Ann/Day` and `Bo/Night` is no artist.
    if (above && !parent.generic && !parent.isRelease && !/^\d+$/.test(parent.text)) this.note(above, parent.text);
  }

  private shelf(path: string): Shelf {
    return this.below.get(path) ?? this.below.set(path, { others: new Set(), own: 0 }).get(path)!;
  }

  private note(folder: Folder, artist: string): void {
    const [shelf, key] = [this.shelf(folder.path), nameKey(artist)];
    if (nameKey(folder.text).includes(key)) shelf.own++;
    else shelf.others.add(key);
  }

  sizeOf(folder: string): number {
    const shelf = this.below.get(folder);
    return shelf ? shelf.own + shelf.others.size : 0;
  }

  holdsAlbums(folder: string): boolean {
    const shelf = this.below.get(folder);
    return !!shelf && shelf.own > shelf.others.size;
  }

  isShelf(folder: string): boolean {
    const shelf = this.below.get(folder);
    return !!shelf && shelf.others.size > 1 && shelf.others.size * 2 > shelf.own;
  }
}
