import { hasChanged, knownTracks, type KnownTrack } from '../../library/file-state.js';
import type { LibraryCore } from '../../library/library-core.js';
import { FileError, type FileSystem } from '../../platform/file-system.js';
import { mapAhead } from '../../util/map-ahead.js';
import { dirname } from '../../util/path.js';
import type { Watch } from '../../util/progress.js';
import type { OperationContext } from '../context.js';
import { isAudioPath } from '../../tags/index.js';
import type { ReadOptions } from '../../tags/types.js';
import type { Tagged } from '../../albums/grouping.js';
import { Departed, type Departure } from './departed.js';
import { Dismissed } from './dismissed.js';
import { Identities, IDENTITY_FIELDS } from './identity.js';
import { Listing, mayBeAudio } from './listing.js';
import { isProblem, READS_AHEAD, readTrack, readTracks, type ReadTrack } from './read-tracks.js';
import { storeReport, type ScanReport } from './report.js';
import { ScanWriter } from './scan-writer.js';
import { absentTracks, type Absent } from './survey.js';
import { walk, type Problem } from './walk.js';

/**
 * Brings the library in line with the music folder, and changes no file. New tracks appear as they are read; a moved
 * one keeps its library data. Cancelling is no error.
 */
export function scanFolder(session: OperationContext, watch: Watch = {}): Promise<ScanReport> {
  const options = { mappings: session.plugins.tagMappings };
  return session.changes.exclusive(() => new Scan(session.library, session.host.files, options, watch).run());
}

/** A row that a file may turn out to belong to. */
interface Candidate extends Tagged {
  id: number;
  departure?: Departure;
}

const SHOW_EVERY_MS = 200;
const SAVE_EVERY_MS = 5000;

class Scan {
  private readonly report: ScanReport = {
    added: 0,
    changed: 0,
    moved: 0,
    removed: 0,
    unseen: [],
    problems: [],
    ignored: [],
    dismissed: [],
    cancelled: false,
  };
  private readonly listing: Listing;
  private readonly writer: ScanWriter;
  private readonly departed: Departed;
  private readonly isDismissed: (file: ReadTrack) => boolean;
  private readonly candidates = new Identities<Candidate>();
  private readonly claimed = new Set<number>();
  private done = 0;

  constructor(
    private readonly library: LibraryCore,
    private readonly files: FileSystem,
    private readonly options: ReadOptions,
    private readonly watch: Watch,
  ) {
    this.listing = new Listing(walk(files, '', library.config), watch.signal);
    this.writer = new ScanWriter(library);
    this.departed = new Departed(library);
    this.isDismissed = new Dismissed(library).matcher();
  }

  async run(): Promise<ScanReport> {
    const { library, listing, report } = this;
    for (const departure of this.departed.waiting()) {
      this.candidates.add({ ...departure, path: String(departure.values.path), departure });
    }
    const known = knownTracks(library);
    if (known.length === 0) await this.readNew(listing.audioFiles());
    else await this.rescan(known);
    await listing.finished;
    this.refuseUnreadableRoot();

    const listed = new Set(listing.folders.flatMap(({ files }) => files));
    for (const { path, problem, ignored } of listing.folders) {
      if (problem) report.problems.push({ path, reason: problem });
      report.ignored.push(...ignored);
    }
    report.cancelled = this.cancelled;
    library.transaction(() => {
      this.writer.finish((path) => listed.has(path));
      if (!report.cancelled)
        new Dismissed(library).forget(
          new Dismissed(library).paths().filter((path) => !report.dismissed.includes(path)),
        );
      storeReport(library, report);
    });
    await library.save();
    return report;
  }

  private get cancelled(): boolean {
    return this.watch.signal?.aborted ?? false;
  }

  private async rescan(known: KnownTrack[]): Promise<void> {
    await this.listing.finished;
    if (this.cancelled) return;
    this.refuseUnreadableRoot();
    const byPath = new Map(known.map((track) => [track.path, track]));
    const listed = this.listing.folders.flatMap(({ files }) => files);
    const absent = await absentTracks(this.files, known, this.listing.folders);
    const changed = await this.readChanged(listed.flatMap((path) => byPath.get(path) ?? []));
    if (this.cancelled) return;

    // A changed file may be another track's, as after a swap, so its row is a candidate like those of absent files.
    for (const { id } of [...absent, ...changed.keys()]) this.candidates.add(this.candidate(id));
    const owners = new Map([...changed.values()].map((file) => [file, this.claim(file)]));
    await this.readNew(listed.filter((path) => !byPath.has(path) && mayBeAudio(path)));
    if (this.cancelled) return;

    this.library.transaction(() => {
      for (const [track, file] of changed) {
        const owner = owners.get(file) ?? (this.claimed.has(track.id) ? undefined : this.candidate(track.id));
        if (owner) this.adopt(owner, file);
        else this.add([file]);
      }
      const replaced = [...changed.keys()].map((track) => ({ ...track, surelyGone: true }));
      this.letGo([...absent, ...replaced].filter(({ id }) => !this.claimed.has(id)));
    });
  }

  private async readChanged(tracks: KnownTrack[]): Promise<Map<KnownTrack, ReadTrack>> {
    const changed = new Map<KnownTrack, ReadTrack>();
    const check = async (track: KnownTrack): Promise<string> => {
      const stat = await this.files.stat(track.path).catch(() => null);
      if (!stat || hasChanged(track, stat)) {
        const result = await readTrack(this.files, track.path, this.options);
        if (isProblem(result)) this.report.problems.push(result);
        else changed.set(track, result);
      } else if (track.size === 0) {
        const change = this.library.editing('item', track.id, { filesize: stat.size, mtime: stat.mtime / 1000 });
        if (change) this.library.apply([change]);
      }
      return track.path;
    };
    let shown = 0;
    for await (const path of mapAhead(this.untilCancelled(tracks), READS_AHEAD, check)) {
      this.done++;
      if (Date.now() - shown >= SHOW_EVERY_MS) shown = this.showProgress(path);
    }
    return changed;
  }

  private async readNew(paths: Iterable<string> | AsyncIterable<string>): Promise<void> {
    const waiting: ReadTrack[] = [];
    let [shown, saved] = [0, Date.now()];
    for await (const result of readTracks(this.files, this.untilCancelled(paths), this.options)) {
      this.done++;
      if (isProblem(result)) this.note(result);
      else if (this.isDismissed(result)) this.report.dismissed.push(result.path);
      else waiting.push(result);
      if (Date.now() - shown < SHOW_EVERY_MS) continue;
      this.store(waiting.splice(0), dirname(result.path));
      shown = this.showProgress(result.path);
      if (shown - saved < SAVE_EVERY_MS) continue;
      await this.library.save();
      saved = Date.now();
    }
    this.store(waiting);
  }

  private store(files: ReadTrack[], unfinishedFolder?: string): void {
    this.library.transaction(() => {
      const strangers: ReadTrack[] = [];
      for (const file of files) {
        const owner = this.claim(file);
        if (owner) this.adopt(owner, file);
        else strangers.push(file);
      }
      this.add(strangers);
      this.writer.place(unfinishedFolder);
    });
  }

  private add(files: ReadTrack[]): void {
    this.writer.add(files);
    this.report.added += files.length;
  }

  private claim(file: ReadTrack): Candidate | undefined {
    const owner = this.candidates.claim(file);
    if (owner) this.claimed.add(owner.id);
    return owner;
  }

  private adopt({ id, path, departure }: Candidate, file: ReadTrack): void {
    this.claimed.add(id);
    if (departure) this.departed.restore(departure);
    this.writer.update(id, file);
    this.report[departure ? 'added' : path === file.path ? 'changed' : 'moved']++;
  }

  private letGo(tracks: Absent[]): void {
    const gone = tracks.filter(({ surelyGone }) => surelyGone).map(({ id }) => id);
    this.departed.remove(gone);
    this.report.removed = gone.length;
    this.report.unseen = tracks.filter(({ surelyGone }) => !surelyGone).map(({ path }) => path);
  }

  private candidate(id: number): Candidate {
    const item = this.library.item(id);
    const values = Object.fromEntries(IDENTITY_FIELDS.map((field) => [field, item?.stored(field) ?? null]));
    return { id, path: item?.path ?? '', values };
  }

  /** A `README` that is no audio is no news. */
  private note(problem: Problem): void {
    if (isAudioPath(problem.path)) this.report.problems.push(problem);
  }

  private refuseUnreadableRoot(): void {
    const [root, ...others] = this.listing.folders;
    if (root?.problem && root.files.length + others.length === 0) {
      throw new FileError('failed', `The music folder could not be read. ${root.problem}`);
    }
  }

  private showProgress(current: string): number {
    this.watch.onProgress?.({ done: this.done, total: this.listing.total, current });
    return Date.now();
  }

  private async *untilCancelled<Entry>(entries: Iterable<Entry> | AsyncIterable<Entry>): AsyncGenerator<Entry> {
    for await (const entry of entries) {
      if (this.cancelled) return;
      yield entry;
    }
  }
}
