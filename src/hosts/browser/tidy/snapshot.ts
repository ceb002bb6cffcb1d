import type { AlbumGroup, KindGroup, Proposal, Review } from '../../../operations/tidy/views.js';
import { groupBy } from '../../../util/group-by.js';
import { linesOf, type Line } from './lines.js';
import { ShownWords } from './words.js';

const ALBUMS_A_TURN = 100;

/** Lines under one heading. */
export interface Section {
  key: string;
  album: AlbumGroup;
  lines: readonly Line[];
}

/**
 * A review's proposals, sorted under their headings once, so that a keystroke in the search box only sifts them. Every
 * decision goes through here, which keeps this copy and the review in step.
 */
export class Snapshot {
  /** Grows with each decision. */
  version = 0;
  /** Those that were rejected or applied. */
  readonly gone = new Set<Proposal>();
  readonly kinds: readonly KindGroup[];
  readonly words = new ShownWords();
  readonly byAlbum: Section[] = [];
  readonly byKind: ReadonlyMap<string, Section[]>;

  private constructor(readonly review: Review) {
    this.kinds = review.kinds();
    this.byKind = new Map(this.kinds.map(({ name }) => [name, []]));
  }

  static async of(review: Review, checkpoint: () => Promise<void>): Promise<Snapshot> {
    const snapshot = new Snapshot(review);
    for (let offset = 0, total = 1; offset < total; offset += ALBUMS_A_TURN) {
      await checkpoint();
      const page = review.albums({}, { offset, limit: ALBUMS_A_TURN });
      total = page.total;
      for (const album of page.groups) snapshot.add(album, review.proposals({ album: album.key }).proposals);
    }
    return snapshot;
  }

  tick(proposals: readonly Proposal[], ticked: boolean): void {
    this.review.tick({ ids: idsOf(proposals) }, ticked);
    for (const proposal of proposals) proposal.ticked = ticked;
    this.version++;
  }

  edit(proposals: readonly Proposal[], text: string): void {
    this.version++;
    for (const proposal of proposals) Object.assign(proposal, this.review.edit(proposal.id, text));
  }

  choose(proposal: Proposal, alternative: number): void {
    Object.assign(proposal, this.review.choose(proposal.id, alternative));
    this.tick([proposal], true);
  }

  async reject(proposals: readonly Proposal[]): Promise<string[]> {
    const rejected = await this.review.reject({ ids: idsOf(proposals) });
    // A proposal that went on from a rejected one goes with it.
    const albums = new Set(proposals.map(({ album }) => album));
    for (const { album, lines } of this.byAlbum.filter(({ album }) => albums.has(album.key))) {
      const left = new Set(idsOf(this.review.proposals({ album: album.key }).proposals));
      this.drop(lines.flatMap((line) => line.proposals.filter(({ id }) => !left.has(id))));
    }
    return rejected;
  }

  drop(proposals: readonly Proposal[]): void {
    for (const proposal of proposals) this.gone.add(proposal);
    this.version++;
  }

  private add(album: AlbumGroup, proposals: readonly Proposal[]): void {
    const lines = linesOf(proposals);
    this.words.add(proposals);
    this.byAlbum.push({ key: `album ${album.key}`, album, lines });
    for (const [kind, own] of groupBy(lines, ({ proposals }) => proposals[0]!.kind))
      this.byKind.get(kind)?.push({ key: `album ${kind} ${album.key}`, album, lines: own });
  }
}

export const idsOf = (proposals: readonly Proposal[]): string[] => proposals.map(({ id }) => id);
