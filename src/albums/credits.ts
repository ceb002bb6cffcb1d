import type { FieldValue, Values } from '../library/fields.js';
import { GROUPING_FIELDS, type StoredTrack } from './grouping.js';
import type { PendingRows } from './pending-rows.js';
import { commonValues, creditAmong, creditOf } from './values.js';

/** By track: the album artist that it was lent, and the compilation flag that it had of its own. */
export type LentCredits = Map<number, { albumartist: FieldValue; ownFlag: boolean }>;

/** Gives tracks that name no album artist their album's credit. Rows do not mark it, so `lent` remembers it. */
export class Credits {
  constructor(
    private readonly rows: PendingRows,
    private readonly lent: LentCredits,
    private readonly variousArtists: string,
    /** What the user set on a track, which no guess may replace. */
    private readonly chosen: (id: number) => Values,
  ) {}

  /** An album's tracks without what they were lent. */
  tracksOf(albumId: number): StoredTrack[] {
    return this.rows.tracksOf(albumId).map((id) => {
      const track = this.rows.track(id, GROUPING_FIELDS);
      if (!this.isLent(id)) return track;
      return { ...track, values: { ...track.values, albumartist: '', comp: this.lent.get(id)!.ownFlag } };
    });
  }

  /** The values that the track is to take from its album's credit. */
  lend({ id, values }: StoredTrack, credit: Values): Values {
    const chosen = this.chosen(id);
    if (values.albumartist || 'albumartist' in chosen || !credit.albumartist) return {};
    this.lent.set(id, { albumartist: credit.albumartist, ownFlag: Boolean(values.comp) });
    return 'comp' in chosen ? { albumartist: credit.albumartist } : credit;
  }

  /** For an album whose `fresh` tracks have just been read. A credit that was only a guess is worked out again. */
  renew(albumId: number, fresh: ReadonlySet<number>): void {
    const tracks = this.tracksOf(albumId);
    const isSettled = tracks.some(({ id }) => !fresh.has(id) && !this.isLent(id));
    const credit = isSettled
      ? creditOf({ ...this.rows.album(albumId), ...commonValues(tracks, ['albumartist']) })
      : creditAmong(tracks, this.variousArtists);
    if (!isSettled) this.rows.set('album', albumId, { comp: false, ...credit });
    for (const track of tracks) {
      if (track.values.albumartist || (isSettled && !fresh.has(track.id))) continue;
      this.rows.set('item', track.id, { comp: Boolean(track.values.comp), ...this.lend(track, credit) });
    }
  }

  private isLent(id: number): boolean {
    const lent = this.lent.get(id);
    return lent !== undefined && lent.albumartist === this.rows.value(id, 'albumartist');
  }
}
