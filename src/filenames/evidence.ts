import { dirname } from '../util/path.js';
import type { FolderPath } from './folder-path.js';
import { firstArtist, nameKey } from './name-key.js';
import { isPlaceholder } from './placeholders.js';
import type { Evidence } from './types.js';

/** Names by their key. Of several spellings, the first with both capitals and small letters. */
class Spellings {
  private readonly byKey = new Map<string, string>();
  private readonly seen = new Set<string>();

  constructor(private readonly field: 'artist' | 'album') {}

  add(name: string): void {
    if (!name || this.seen.has(name)) return;
    this.seen.add(name);
    if (isPlaceholder(this.field, name)) return;
    const key = nameKey(name);
    const held = this.byKey.get(key);
    if (held === undefined || (!isMixedCase(held) && isMixedCase(name))) this.byKey.set(key, name);
  }

  /** A spelling that the library has is never traded for another. */
  find(name: string): string | undefined {
    if (this.byKey.size === 0) return undefined;
    const held = this.byKey.get(nameKey(name));
    return held !== undefined && this.seen.has(name) && isMixedCase(name) ? name : held;
  }
}

const isMixedCase = (name: string): boolean => name !== name.toLowerCase() && name !== name.toUpperCase();

/** What a library knows, gathered from its tags and from how its folders lie. */
export class Knowledge implements Evidence {
  readonly artists = new Spellings('artist');
  readonly albums = new Spellings('album');
  /** For each folder, a few of the artists whose albums are in it, by key. */
  private readonly below = new Map<string, Set<string>>();

  artist(name: string): string | undefined {
    return this.artists.find(name);
  }

  album(name: string): string | undefined {
    return this.albums.find(name);
  }

  /** Notes a folder of tracks, and the artist that all of their tags name, if any. */
  addFolder({ folders }: FolderPath, artist: string): void {
    const [leaf, parent, above] = folders;
    if (!leaf || !parent) return;
    const credit = artist || (leaf.parts.length > 1 && !leaf.startsWithYear ? leaf.parts[0]! : '');
    if (credit) this.note(dirname(leaf.path), firstArtist(credit), parent.text);
    // What holds `Ann/Day` and `Bo/Night` is no artist.
    if (above && !parent.generic && !parent.isRelease && !/^\d+$/.test(parent.text)) this.note(above.path, parent.text, above.text);
  }

  private note(folder: string, artist: string, folderName: string): void {
    let artists = this.below.get(folder);
    if (!artists) this.below.set(folder, (artists = new Set()));
    if (artists.size < 2 && !nameKey(folderName).includes(nameKey(artist))) artists.add(nameKey(artist));
  }

  isShelf(folder: string): boolean {
    return (this.below.get(folder)?.size ?? 0) > 1;
  }
}
