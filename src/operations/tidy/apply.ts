import { StalePlanError } from '../../changes/errors.js';
import type { GrowingBatch, Outcome, Plan, Problem } from '../../changes/types.js';
import { msg, toMessage } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';
import { groupBy } from '../../util/group-by.js';
import type { Progress } from '../../util/progress.js';
import type { OperationContext } from '../context.js';
import { itemsOf, type Entry, type OfferEntry, type TagEntry } from './entries.js';
import { groupKey } from './groups.js';
import { planTagChanges } from './plan-tags.js';
import type { TrackColumns } from './tracks.js';
import type { ApplyOptions, Tidied } from './views.js';

const PLANNING_TRIES = 3;
/** A piece is planned without a break, in about a tenth of a second. */
const PROPOSALS_A_PIECE = 1000;

interface Piece {
  plan: Plan;
  entries: readonly Entry[];
}

/** One batch, with pieces for the tags and one for each kind of offer. Each is planned once the one before has run. */
export async function applyEntries(
  context: OperationContext,
  tracks: TrackColumns,
  entries: readonly Entry[],
  { write = true, ...watch }: ApplyOptions,
): Promise<Tidied> {
  const { library, changes } = context;
  const offers = groupBy(
    entries.filter((entry): entry is OfferEntry => Boolean(entry.offer)),
    ({ maker }) => maker,
  );
  const removing = (own: readonly OfferEntry[]): boolean => own.some(({ offer }) => offer.removes);
  const trashed = new Set<number>();
  const donors = bequeathed(tracks, [...offers.values()]);
  const outcome: Outcome = { done: 0, problems: [], cancelled: false };
  const applied: Entry[][] = [];
  const skipped: Problem[][] = [];

  async function planOffers(own: readonly OfferEntry[]): Promise<Piece> {
    const plan = await own[0]!.maker.plan!(context, own, watch);
    const held = new Set(plan.notes.flatMap(({ level, item }) => (level === 'held' ? [item] : [])));
    return { plan, entries: own.filter(({ offer }) => !offer.items.some((id) => held.has(id))) };
  }

  function planTags(own: readonly TagEntry[]): Promise<Piece> {
    const isDue = (entry: TagEntry): boolean => !donors.has(entry) || trashed.has(donors.get(entry)!);
    const tags = own.filter((entry) => !trashed.has(entry.item) && isDue(entry));
    return planTagChanges(context, tracks, tags, { write, ...watch });
  }

  let finished = 0;
  const progressOf =
    ({ length }: readonly Entry[]) =>
    ({ done, total, current }: Progress): void =>
      watch.onProgress?.({
        done: finished + Math.floor((length * done) / (total || 1)),
        total: entries.length + donors.size,
        current,
      });

  async function commit(batch: GrowingBatch, make: () => Promise<Piece>): Promise<void> {
    for (let tries = 1; ; tries++) {
      const { plan, entries: planned } = await make();
      try {
        const piece = await batch.apply(plan, { ...watch, onProgress: progressOf(planned), strict: true });
        finished += planned.length;
        outcome.done += piece.done;
        outcome.problems = outcome.problems.concat(piece.problems);
        outcome.notice ??= piece.notice;
        const failed = new Set(piece.problems.map(({ path }) => path));
        const hasFailed = (id: number): boolean => failed.has(tracks.paths[tracks.rowOf(id) ?? -1] ?? '');
        if (piece.done > 0) applied.push(planned.filter((entry) => !itemsOf(entry).some(hasFailed)));
        skipped.push(
          plan.notes.filter(({ level }) => level !== 'info').map((note) => ({ path: note.path, ...toMessage(note) })),
        );
        for (const step of plan.steps)
          if (step.kind === 'trash' && step.item && !library.item(step.item)) trashed.add(step.item);
        return;
      } catch (cause) {
        // Other work may have changed these tracks while the plan waited for its turn.
        if (!(cause instanceof StalePlanError) || tries === PLANNING_TRIES) throw cause;
      }
    }
  }

  // Removals come first, so that no file is written on its way to the trash.
  const pieces = [
    ...[...offers.values()].filter(removing).map((own) => () => planOffers(own)),
    ...tagPieces(tracks, [...donors.keys(), ...entries]).map((own) => () => planTags(own)),
    ...[...offers.values()].filter((own) => !removing(own)).map((own) => () => planOffers(own)),
  ];
  const count = tracksIn(entries);
  const batch = changes.begin(msg('tidy-tracks', 'Tidy {count, plural, one {# track} other {# tracks}}', { count }));
  try {
    for (const make of pieces) {
      if (watch.signal?.aborted) break;
      await commit(batch, make).catch((cause: unknown) => {
        if (!watch.signal?.aborted) outcome.problems.push(reasonOf(cause));
      });
    }
  } finally {
    outcome.batch = await batch.end();
  }
  outcome.cancelled = watch.signal?.aborted ?? false;
  const done = applied.flat().filter((entry) => !donors.has(entry));
  return { outcome, applied: done.length, tracks: tracksIn(done), skipped: skipped.flat() };
}

/** The tags that pass from removed tracks, each with the id of the track that it comes from. */
function bequeathed(tracks: TrackColumns, offers: readonly OfferEntry[][]): Map<Entry, number> {
  const donors = new Map<Entry, number>();
  for (const own of offers) {
    const [{ kind, maker, offer }] = own as [OfferEntry];
    for (const { from, to: item, field, value } of maker.bequests?.(tracks, own) ?? []) {
      const last = { kind, value, reason: offer.reason, earlier: undefined };
      const row = tracks.rowOf(item)!;
      // As an unsure value that comes first, it outweighs what was read off the file's name.
      donors.set({ row, item, kind, field, before: null, last, sure: false, ticked: true, edited: undefined }, from);
    }
  }
  return donors;
}

const tracksIn = (entries: readonly Entry[]): number => new Set(entries.flatMap(itemsOf)).size;

/** No album is split between two pieces. */
function tagPieces(tracks: TrackColumns, entries: readonly Entry[]): TagEntry[][] {
  const pieces: TagEntry[][] = [];
  const tags = entries.filter((entry): entry is TagEntry => !entry.offer);
  for (const album of groupBy(tags, ({ row }) => groupKey(tracks, row)).values()) {
    const last = pieces.at(-1);
    if (last && last.length < PROPOSALS_A_PIECE) for (const entry of album) last.push(entry);
    else pieces.push(album);
  }
  return pieces;
}
