import { ALBUM_LEVEL_FIELDS } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Records } from '../../library/types.js';
import { basename, dirname, join } from '../../util/path.js';
import { AlbumKeeper, storedTrack, type StoredTrack } from '../../albums/keeper.js';
import { valuesFromFile } from './file-values.js';
import type { ReadTrack } from './read-tracks.js';

/** The tags that say which album a track is on. */
const ALBUM_IDENTITY = ['album', 'albumartist', 'mb_albumid'];

/** Turns the files that a scan read into rows. */
export class ScanWriter {
  private readonly albums: AlbumKeeper;
  /** Tracks show as soon as they are read, but get their album only when their whole folder has been. */
  private unplaced: StoredTrack[];
  /** Their ids are stored too, for the next scan, should this one be cut off. */
  private readonly records: Records<number[]>;
  private readonly retagged = new Set<number>();
  private readonly staleAlbums = new Map<number, Set<string>>();

  constructor(private readonly library: LibraryCore) {
    this.albums = new AlbumKeeper(library);
    this.records = library.records('scan');
    this.unplaced = this.stored(this.records.get('unplaced') ?? []).filter(({ values }) => !values.album_id);
  }

  add(files: readonly ReadTrack[]): void {
    const changes = files.map(({ path, values }) => {
      const change = this.library.adding('item', { ...values, path });
      this.unplaced.push({ id: change.id, path, values });
      return change;
    });
    this.library.apply(changes);
  }

  /** The file has the last word on its tags, unless it was only moved: edits that were never written then stay. */
  update(id: number, { path, values }: ReadTrack): void {
    const item = this.library.item(id);
    if (!item) return;
    const isSame = item.stored('filesize') === values.filesize && item.stored('mtime') === values.mtime;
    const change = this.library.editing('item', id, { ...(isSame ? {} : valuesFromFile(item, values)), path });
    if (!change?.after) return;
    this.library.apply([change]);

    const albumId = Number(item.stored('album_id'));
    const fields = Object.keys(change.after).filter((field) => ALBUM_LEVEL_FIELDS.includes(field));
    if (fields.some((field) => ALBUM_IDENTITY.includes(field))) this.retagged.add(id);
    if (albumId) this.staleAlbums.set(albumId, new Set([...(this.staleAlbums.get(albumId) ?? []), ...fields]));
  }

  /** Gives albums to the new tracks, but for those of the folder that is still being read. */
  place(unfinishedFolder?: string): void {
    const waits = ({ path }: StoredTrack): boolean => dirname(path) === unfinishedFolder;
    this.albums.place(this.unplaced.filter((track) => !waits(track)));
    this.unplaced = this.unplaced.filter(waits);
    if (this.unplaced.length > 0)
      this.records.set(
        'unplaced',
        this.unplaced.map(({ id }) => id),
      );
    else if (this.records.get('unplaced')) this.records.delete('unplaced');
  }

  /** Brings albums in line with their updated tracks. */
  finish(isListed: (path: string) => boolean): void {
    this.place();
    this.albums.place(this.stored([...this.retagged]));
    for (const [id, fields] of this.staleAlbums) {
      this.albums.refresh(
        id,
        [...fields].filter((field) => !ALBUM_IDENTITY.includes(field)),
      );
      this.followCover(id, isListed);
    }
  }

  private followCover(albumId: number, isListed: (path: string) => boolean): void {
    const album = this.library.album(albumId);
    const cover = album?.stored('artpath');
    if (!album || typeof cover !== 'string' || isListed(cover)) return;
    const folders = album.items().flatMap(({ path }) => [dirname(path), dirname(dirname(path))]);
    const artpath = folders.map((folder) => join(folder, basename(cover))).find(isListed);
    const change = artpath && this.library.editing('album', albumId, { artpath });
    if (change) this.library.apply([change]);
  }

  private stored(ids: readonly number[]): StoredTrack[] {
    return ids.flatMap((id) => this.library.item(id) ?? []).map(storedTrack);
  }
}
