import type { Recommendation } from '../autotag/types.js';
import type { ImportConfig } from '../config/types.js';
import type { Message } from '../i18n/message.js';
import type { DuplicateAction } from './duplicates.js';
import type { Accepted } from './rows.js';
import type { Decision, ImportTask } from './types.js';

/**
 * `asking` and `duplicate` wait for the user, and `accepted` for the commit. `postponed` is a skip that is not
 * remembered, because a source could not be asked. `replaced` has been split or merged into other entries.
 */
export type EntryState =
  'waiting' | 'searching' | 'asking' | 'duplicate' | 'accepted' | 'skipped' | 'postponed' | 'imported' | 'replaced';

/** A task, and how far it has come. */
export interface Entry {
  readonly id: number;
  readonly task: ImportTask;
  /** It came of splitting or merging others. */
  readonly derived: boolean;
  state: EntryState;
  /** Why the sources gave no answer. */
  failures: Message[];
  /** Decided by the options or a plugin, not by the user. */
  automatic?: boolean;
  /** What was done about its duplicates, if it has any. */
  duplicateAction?: DuplicateAction;
  accepted?: Accepted;
  /** What went wrong in deciding or placing it. */
  problems: Message[];
  /** A commit has dealt with it: it cannot be decided again. */
  settled?: boolean;
}

export const isOpen = ({ state }: Entry): boolean => ['waiting', 'searching', 'asking', 'duplicate'].includes(state);

/** A split that would give the same task again. Taken without asking, it would never end. */
export const leadsNowhere = ({ task, derived }: Entry, { action }: Decision): boolean =>
  (action === 'albums' && derived) || (action === 'tracks' && task.kind === 'singleton');

/** What the options decide without asking. A failed look-up is never taken for one that found nothing. */
export function judge({ task, failures }: Entry, options: ImportConfig): Decision | undefined {
  const recommendation: Recommendation = task.proposal?.recommendation ?? 'none';
  const [match] = task.proposal?.candidates ?? [];
  if (match && recommendation === 'strong' && (options.quiet || !options.timid)) return { action: 'apply', match };
  if (failures.length) return undefined;
  if (options.quiet) return { action: options.quiet_fallback };
  if (options.timid || recommendation !== 'none' || options.none_rec_action === 'ask') return undefined;
  return { action: options.none_rec_action };
}

/** What Enter does while the candidate at `shown` is on show. As in beets, it never applies a doubtful match. */
export function defaultAction(
  { task }: Entry,
  { default_action: action }: ImportConfig,
  shown: number,
): 'apply' | 'skip' | 'asis' | undefined {
  const recommendation = task.proposal?.recommendation;
  const isSure = shown === 0 && (recommendation === 'strong' || recommendation === 'medium');
  return action === 'none' || (action === 'apply' && !isSure) ? undefined : action;
}
