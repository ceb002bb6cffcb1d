import PQueue from 'p-queue';
import type { Wanted } from '../../audio/types.js';
import type { Plan } from '../../changes/types.js';
import type { ModelKind, Values } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { RowChange } from '../../library/types.js';
import { mapAhead } from '../../util/map-ahead.js';
import type { OperationContext } from '../context.js';
import type { Job } from '../job.js';
import { hearTrack, showLoading, wantedOf } from './hear.js';
import type { Analysed, AnalyseOptions, Analysis, AudioGroup, AudioTrack, HeardTrack } from './types.js';

/** A group by its ids, since the library changes while the job runs. */
interface Due {
  ids: readonly number[];
  album?: number;
}

/** Results are committed when there are this many, or when they have waited this long. A cancel loses the rest. */
const PIECE = { tracks: 100, milliseconds: 1000 };
/** So that one long file does not leave the other cores idle. */
const GROUPS_AHEAD = 64;

/**
 * Analyses tracks within a job, with one decoding pass a file for all that is due. Results are committed in pieces, to
 * the job's one batch. A file that cannot be decoded is reported, and the rest go on.
 */
export async function analyse(
  context: OperationContext,
  job: Job,
  analyses: readonly Analysis[],
  options: AnalyseOptions,
): Promise<Analysed> {
  const { library, changes, host } = context;
  const { signal, compute } = job;
  const counts: Analysed = { heard: 0, failed: 0 };
  const threads = Math.floor(options.threads ?? 0);
  // One more than there are threads, so that the next file is open when a thread comes free.
  const queue = new PQueue({ concurrency: threads >= 1 ? threads : (host.compute?.threads ?? 1) + 1 });

  function groupOf({ ids, album }: Due): AudioGroup {
    const items = ids.flatMap((id) => library.item(id) ?? []);
    const tracks = items.map((item): AudioTrack => ({ id: item.id, path: item.path, values: item.values() }));
    return { tracks, album: album === undefined ? undefined : library.album(album)?.values() };
  }

  const due: Due[] = [];
  let total = 0;
  for (const candidate of candidates(context, options)) {
    await job.checkpoint();
    signal.throwIfAborted();
    const group = groupOf(candidate);
    const count = group.tracks.filter((track) => wantedOf(analyses, track, group)).length;
    if (count) due.push(candidate);
    total += count;
  }

  async function hear(track: AudioTrack, wanted: Wanted): Promise<HeardTrack> {
    signal.throwIfAborted();
    const path = library.item(track.id!)?.path;
    if (!path) return { ...track, results: {} };
    const watch = { signal, compute, onLoading: showLoading(job) };
    job.onProgress({ done: counts.heard + counts.failed, total, current: path });
    const heard = await hearTrack(context, host.files, { ...track, path }, wanted, watch);
    // The user may have moved it while it waited for a thread.
    if (heard.problem && library.item(track.id!)?.path !== path) return hear(track, wanted);
    counts[heard.problem ? 'failed' : 'heard']++;
    job.onProgress({ done: counts.heard + counts.failed, total, current: path });
    return { ...track, path, ...heard };
  }

  async function hearGroup(candidate: Due) {
    const group = groupOf(candidate);
    const asking = analyses.filter((analysis) => group.tracks.some((track) => analysis.wants(track, group)));
    const tracks = await Promise.all(
      group.tracks.map(async (track): Promise<HeardTrack> => {
        const wanted = wantedOf(asking, track, group);
        return wanted ? queue.add(() => hear(track, wanted)) : { ...track, results: {} };
      }),
    );
    return { id: candidate.album, asking, group: { ...group, tracks } };
  }

  let piece = emptyPiece();
  async function commit(): Promise<void> {
    const { tracks, albums, notes } = piece;
    piece = emptyPiece();
    if (!tracks.size && !albums.size && !notes.length) return;
    await job.apply(async () => {
      const rows = [
        ...Array.from(albums, ([id, found]) => editing(library, 'album', id, found)),
        ...Array.from(tracks, ([id, found]) => editing(library, 'item', id, found)),
      ];
      const plan = await changes.planEdit(rows, { write: options.write ?? false, move: false, label: options.label });
      return { ...plan, notes: [...plan.notes, ...notes] };
    });
  }

  async function keep({ id, asking, group }: Awaited<ReturnType<typeof hearGroup>>): Promise<void> {
    const findings = [];
    for (const analysis of asking) findings.push(await analysis.store?.(group));
    for (const { path, problem } of group.tracks) {
      if (problem && !options.quiet) piece.notes.push({ ...problem, level: 'held', path });
    }
    for (const found of findings) {
      if (found?.album && id !== undefined) add(piece.albums, id, group.album, found.album);
      for (const [i, track] of group.tracks.entries()) {
        const values = found?.tracks?.[i];
        if (values) add(piece.tracks, track.id!, track.values, values);
      }
    }
  }

  let timer: ReturnType<typeof setTimeout> | undefined;
  let overdue: Promise<undefined> | undefined;
  const groups = mapAhead(due, GROUPS_AHEAD, hearGroup);
  try {
    for (let next = groups.next(); ;) {
      const step = await (overdue ? Promise.race([overdue, next]) : next);
      if (step?.done) break;
      if (step) {
        await keep(step.value);
        (next = groups.next()).catch(() => undefined);
        overdue ??= new Promise((resolve) => (timer = setTimeout(() => resolve(undefined), PIECE.milliseconds)));
        if (piece.tracks.size < PIECE.tracks) continue;
      }
      clearTimeout(timer);
      overdue = undefined;
      await commit();
    }
    await commit();
  } finally {
    clearTimeout(timer);
    queue.clear();
  }
  return counts;
}

/** `before` is the row as it was when its turn came. */
interface Found {
  before: Values;
  values: Values;
}

function add(to: Map<number, Found>, id: number, before: Values = {}, values: Values): void {
  to.set(id, { before, values: { ...to.get(id)?.values, ...values } });
}

/** A value that the user has set meanwhile wins over the one that was found. */
function editing(library: LibraryCore, kind: ModelKind, id: number, { before, values }: Found): RowChange | undefined {
  const now = library[kind](id)?.values();
  if (!now) return undefined;
  const isUntouched = ([field]: [string, unknown]): boolean => String(now[field]) === String(before[field]);
  return library.editing(kind, id, Object.fromEntries(Object.entries(values).filter(isUntouched)));
}

const emptyPiece = () => ({
  tracks: new Map<number, Found>(),
  albums: new Map<number, Found>(),
  notes: [] as Plan['notes'][number][],
});

function* candidates({ library }: OperationContext, { albums = [], tracks = [] }: AnalyseOptions): Generator<Due> {
  const seen = new Set<number>();
  for (const album of new Set(Array.from(albums))) {
    const ids = (library.album(album)?.items() ?? []).map(({ id }) => id);
    ids.forEach((id) => seen.add(id));
    yield { ids, album };
  }
  for (const id of new Set(Array.from(tracks))) if (!seen.has(id)) yield { ids: [id] };
}
