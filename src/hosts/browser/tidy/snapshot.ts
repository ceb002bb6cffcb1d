import type { AlbumGroup, KindGroup, Proposal, Review } from '../../../operations/tidy/views.js';
import { followersOf } from '../../../operations/tidy/followers.js';
import { linesOf } from './lines.js';
import { ShownWords } from './words.js';

const ALBUMS_A_TURN = 400;

export const TICKED = 1;
export const UNSURE = 2;
/** More than a tag's value. */
export const OFFER = 4;
/** Rejected or applied. */
const GONE = 8;

/** The lines under one heading, by their numbers. */
export interface Section {
  key: string;
  album: AlbumGroup;
  lines: number[];
}

/** For each place of a snapshot, 1 if its proposal is wanted. */
export type Mask = Uint8Array;

/**
 * A review's proposals, sorted under their headings once. What a keystroke in the search box needs of them is in columns
 * of numbers, by each proposal's place. Every decision goes through here, which keeps this copy and the review in step.
 */
export class Snapshot {
  /** Grows with each decision, and `drops` with each that takes proposals away. */
  version = 0;
  drops = 0;
  readonly kinds: readonly KindGroup[];
  readonly proposals: Proposal[] = [];
  readonly flags: number[] = [];
  /** As an index into `kinds`. */
  readonly kindAt: number[] = [];
  /** Line n holds the places from `lineStarts[n]` up to the next. */
  readonly lineStarts = [0];
  readonly byAlbum: Section[] = [];
  readonly byKind: Section[][];
  readonly words = new ShownWords();
  private readonly trackAt: number[] = [];

  private constructor(readonly review: Review) {
    this.kinds = review.kinds();
    this.byKind = this.kinds.map(() => []);
  }

  static async of(review: Review, checkpoint: () => Promise<void>): Promise<Snapshot> {
    const snapshot = new Snapshot(review);
    for (let offset = 0, total = 1; offset < total; offset += ALBUMS_A_TURN) {
      await checkpoint();
      const page = review.albums({}, { offset, limit: ALBUMS_A_TURN });
      total = page.total;
      for (const album of page.groups) {
        await checkpoint();
        snapshot.add(album, review.proposals({ album: album.key }).proposals);
      }
    }
    return snapshot;
  }

  /** The proposals about any of these tracks, whose ids ascend; or all. */
  maskOf(ids?: Uint32Array): Mask {
    const { flags, trackAt, proposals } = this;
    const isAsked = new Uint8Array((ids?.at(-1) ?? 0) + 1);
    for (const id of ids ?? []) isAsked[id] = 1;
    const mask = new Uint8Array(flags.length);
    for (let place = 0; place < mask.length; place++) {
      if (flags[place]! & GONE) continue;
      const isOffer = flags[place]! & OFFER;
      if (!ids || (isOffer ? proposals[place]!.items.some((id) => isAsked[id]) : isAsked[trackAt[place]!]))
        mask[place] = 1;
    }
    return mask;
  }

  /** The places of a mask whose proposals meet a test. */
  select(mask: Mask, test: (proposal: Proposal) => boolean): number[] {
    const places: number[] = [];
    this.proposals.forEach((proposal, place) => mask[place] && test(proposal) && places.push(place));
    return places;
  }

  idsAt(places: readonly number[]): string[] {
    return places.map((place) => this.proposals[place]!.id);
  }

  tick(places: readonly number[], ticked: boolean): void {
    const changing = this.withFollowers(places).filter((place) => Boolean(this.flags[place]! & TICKED) !== ticked);
    this.review.tick({ ids: this.idsAt(changing) }, ticked);
    for (const place of changing) this.update(place, { ticked });
  }

  edit(places: readonly number[], text: string): void {
    for (const place of this.withFollowers(places)) {
      const { id, before } = this.proposals[place]!;
      // To type the value that is there is to say no.
      if (before !== text && (before !== '' || text.trim())) this.update(place, this.review.edit(id, text));
      else {
        this.review.tick({ ids: [id] }, false);
        this.update(place, { ticked: false });
      }
    }
  }

  choose(place: number, alternative: number): void {
    this.update(place, this.review.choose(this.proposals[place]!.id, alternative));
    this.tick([place], true);
  }

  async reject(places: readonly number[]): Promise<string[]> {
    this.tick(places, false);
    const rejected = await this.review.reject({ ids: this.idsAt(places) });
    // A proposal that went on from a rejected one goes with it.
    const albums = new Set(places.map((place) => this.proposals[place]!.album));
    for (const { album, lines } of this.byAlbum.filter(({ album }) => albums.has(album.key))) {
      const left = new Set(this.review.proposals({ album: album.key }).proposals.map(({ id }) => id));
      for (let place = this.lineStarts[lines[0]!]!; place < this.lineStarts[lines.at(-1)! + 1]!; place++)
        if (!left.has(this.proposals[place]!.id)) this.drop([place]);
    }
    return rejected;
  }

  drop(places: readonly number[]): void {
    for (const place of places) this.flags[place]! |= GONE;
    this.drops++;
    this.version++;
  }

  private withFollowers(places: readonly number[]): readonly number[] {
    const decided = new Set(places.map((place) => this.proposals[place]!));
    const albums = new Set([...decided].flatMap(({ field, album }) => (field === 'artist' ? album : [])));
    const all = [...places];
    for (const { album, lines } of albums.size > 0 ? this.byAlbum : []) {
      if (!albums.has(album.key)) continue;
      const start = this.lineStarts[lines[0]!]!;
      const own = this.proposals.slice(start, this.lineStarts[lines.at(-1)! + 1]);
      const followers = new Set(followersOf(own, decided));
      own.forEach((proposal, n) => followers.has(proposal) && !(this.flags[start + n]! & GONE) && all.push(start + n));
    }
    return all;
  }

  private update(place: number, changes: Partial<Proposal>): void {
    const { ticked } = Object.assign(this.proposals[place]!, changes);
    this.flags[place] = (this.flags[place]! & ~TICKED) | (ticked ? TICKED : 0);
    this.version++;
  }

  private add(album: AlbumGroup, proposals: readonly Proposal[]): void {
    this.words.add(proposals);
    const whole: Section = { key: album.key, album, lines: [] };
    this.byAlbum.push(whole);
    for (const line of linesOf(proposals)) {
      const kind = this.kinds.findIndex(({ name }) => name === line[0]!.kind);
      const sections = this.byKind[kind]!;
      if (sections.at(-1)?.album !== album) sections.push({ key: `${line[0]!.kind} ${album.key}`, album, lines: [] });
      for (const { lines } of [whole, sections.at(-1)!]) lines.push(this.lineStarts.length - 1);
      for (const proposal of line) {
        const { ticked, sure, field, items } = proposal;
        this.proposals.push(proposal);
        this.flags.push((ticked ? TICKED : 0) | (sure ? 0 : UNSURE) | (field === undefined ? OFFER : 0));
        this.kindAt.push(kind);
        this.trackAt.push(items[0] ?? 0);
      }
      this.lineStarts.push(this.proposals.length);
    }
  }
}
