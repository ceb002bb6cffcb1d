import type { Tagged } from '../../albums/grouping.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Departed, Departure } from './departed.js';
import { Identities, IDENTITY_FIELDS } from './identity.js';
import type { ReadTrack } from './read-tracks.js';

/** A track whose file is absent or has changed. */
export interface Mismatch {
  id: number;
  path: string;
  /** What is at its path now. It may be another track's, as after a swap. */
  file?: ReadTrack;
  /** Whether the track is removed if no file turns out to be its own. False where that may only be out of sight. */
  surelyGone: boolean;
}

/** A row that a file may turn out to belong to. */
export interface Candidate extends Tagged {
  id: number;
  departure?: Departure;
}

/** Without an `id`, a changed file whose track has been found elsewhere. */
type Pending = Pick<Mismatch, 'path' | 'file'> & { id?: number };

export interface Resolution {
  /** Each changed file, with its track unless it is new. */
  files: [file: ReadTrack, owner: Candidate | undefined][];
  /** The tracks that no file belongs to. */
  unclaimed: Mismatch[];
  /** Tracks that were found at another path with other tags, and have yet to take those. */
  followed: ReadonlyMap<number, ReadTrack>;
}

/** Works out which track each changed or new file is. */
export class Mismatches {
  private readonly tracks = new Map<number, Mismatch>();
  private readonly followed = new Map<number, ReadTrack>();
  private readonly ownerless = new Set<ReadTrack>();
  private departures = new Set<number>();
  /** Made again after any change but a claim. */
  private matching: { candidates: Identities<Candidate>; owners: Map<ReadTrack, Candidate | undefined> } | undefined;

  constructor(
    private readonly library: LibraryCore,
    private readonly departed: Departed,
  ) {}

  add(mismatch: Mismatch): void {
    this.tracks.set(mismatch.id, mismatch);
    this.matching = undefined;
  }

  /** For a track that has changed since it was looked at. */
  forget(id: number): void {
    this.followed.delete(id);
    if (this.tracks.delete(id) || this.departures.has(id)) this.matching = undefined;
  }

  /** All that `resolve` would change rows for. */
  pending(): Pending[] {
    return [
      ...[...this.tracks.values()].filter(({ surelyGone }) => surelyGone),
      ...Array.from(this.followed, ([id, file]) => ({ id, path: file.path, file })),
      ...Array.from(this.ownerless, (file) => ({ path: file.path, file })),
    ];
  }

  withdraw({ id, file }: Pending): void {
    if (id !== undefined) this.forget(id);
    else if (file && this.ownerless.delete(file)) this.matching = undefined;
  }

  /** The track that a file at a new path is. The caller moves the row there. */
  claim(file: ReadTrack): Candidate | undefined {
    const owner = this.match().candidates.claim(file);
    const left = owner && this.tracks.get(owner.id)?.file;
    if (left) this.ownerless.add(left);
    if (owner) this.tracks.delete(owner.id);
    return owner;
  }

  /** Holds back the tags of a claimed file, so that an album's tracks take their new name together. */
  follow(id: number, file: ReadTrack): void {
    this.followed.set(id, file);
  }

  resolve(): Resolution {
    const owners = new Map(this.match().owners);
    const claimed = new Set(Array.from(owners.values(), (owner) => owner?.id));
    const unclaimed: Mismatch[] = [];
    for (const track of this.tracks.values()) {
      if (claimed.has(track.id)) continue;
      if (track.file && !owners.get(track.file)) owners.set(track.file, this.candidate(track));
      else unclaimed.push(track);
    }
    return { files: [...owners], unclaimed, followed: this.followed };
  }

  /** Changed files have the first choice: most are their own track. */
  private match(): NonNullable<Mismatches['matching']> {
    if (this.matching) return this.matching;
    const candidates = new Identities<Candidate>();
    const departures = this.departed.waiting();
    this.departures = new Set(departures.map(({ id }) => id));
    for (const departure of departures)
      candidates.add({ ...departure, path: String(departure.values.path), departure });
    for (const track of this.tracks.values()) candidates.add(this.candidate(track));
    const changed = [...[...this.tracks.values()].flatMap(({ file }) => file ?? []), ...this.ownerless];
    const owners = new Map(changed.map((file) => [file, candidates.claim(file)]));
    return (this.matching = { candidates, owners });
  }

  private candidate({ id, path }: Mismatch): Candidate {
    const item = this.library.item(id);
    return {
      id,
      path,
      values: Object.fromEntries(IDENTITY_FIELDS.map((field) => [field, item?.stored(field) ?? null])),
    };
  }
}
