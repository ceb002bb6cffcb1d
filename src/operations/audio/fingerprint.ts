import type {} from '../../audio/analysers/fingerprint.js';
import { SILENCE } from '../../audio/fingerprints/compare.js';
import task from '../../audio/fingerprints/fingerprints.task.js';
import { decodeFingerprint, encodeFingerprint } from '../../audio/fingerprints/text.js';
import { msg, type Message } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';
import type { Watch } from '../../util/progress.js';
import type { OperationContext } from '../context.js';
import { inBatches, storedPrints, tracksWithoutFingerprint } from '../findings/stored-prints.js';
import type { Job } from '../job.js';
import { analyse } from './analyse.js';
import type { Analysed, Analysis } from './types.js';

export interface FingerprintOptions {
  /** All tracks unless given. */
  among?: ArrayLike<number>;
  /** Also those that have one. */
  force?: boolean;
  /** Writes it to the files' tags too. */
  write?: boolean;
}

/** Stores a fingerprint for each track that lacks one. Nothing leaves the device. */
export function fingerprintTracks(
  context: OperationContext,
  job: Job,
  { among, force, write }: FingerprintOptions = {},
): Promise<Analysed> {
  const analysis: Analysis = {
    wants: ({ values }) => (force || !values.acoustid_fingerprint ? { fingerprint: {} } : undefined),
    store: ({ tracks }) => ({
      tracks: tracks.map(({ results }) =>
        results.fingerprint ? { acoustid_fingerprint: results.fingerprint } : undefined,
      ),
    }),
  };
  const tracks = force ? (among ?? context.library.ids('item')) : tracksWithoutFingerprint(context.library, among);
  return analyse(context, job, [analysis], { tracks, write, label: msg('fingerprint-tracks', 'Take fingerprints') });
}

/** The fingerprint in its usual spelling, or why no recording can be known by it. */
export function checkFingerprint(text: string): { text: string } | { problem: Message } {
  try {
    const items = decodeFingerprint(text);
    if (items.some((item) => item !== SILENCE)) return { text: encodeFingerprint(items) };
    return { problem: msg('empty-fingerprint', 'The fingerprint is of silence, or of under three seconds.') };
  } catch (cause) {
    return { problem: reasonOf(cause) };
  }
}

export interface RankOptions extends Watch {
  among: ArrayLike<number>;
  /** Goes on after a perfect match, which is otherwise given alone. */
  full?: boolean;
  onUnreadable?(id: number, reason: Message): void;
}

export interface Likeness {
  id: number;
  /** Over 0, and 1 for a perfect match. */
  score: number;
}

/** Scoring tries 241 offsets a track, so its batches are small. */
const SCORED_AT_ONCE = 100;

/** The tracks whose stored fingerprints have anything in common with this one, the most alike first. */
export async function rankBySound(
  { library, jobs }: OperationContext,
  fingerprint: string,
  options: RankOptions,
): Promise<Likeness[]> {
  const wanted = decodeFingerprint(fingerprint);
  const ids = Array.from(options.among);
  const scores = new Map<number, number>();
  async function score(batch: number[]): Promise<boolean> {
    const prints = storedPrints(library, batch);
    if (prints.size === 0) return false;
    const input = { step: 'score' as const, prints: [...prints.values()], wanted };
    const { numbers, unreadable } = await jobs.compute(task, input, { signal: options.signal });
    [...prints.keys()].forEach((id, n) => {
      const reason = unreadable.get(n);
      if (reason) options.onUnreadable?.(id, reason);
      else if (numbers[n]) scores.set(id, numbers[n]);
    });
    return !options.full && numbers.includes(1);
  }
  await inBatches(ids, options, score, SCORED_AT_ONCE);
  const ranked = ids
    .filter((id) => scores.has(id))
    .map((id) => ({ id, score: scores.get(id)! }))
    .sort((a, b) => b.score - a.score);
  return !options.full && ranked[0]?.score === 1 ? ranked.slice(0, 1) : ranked;
}
