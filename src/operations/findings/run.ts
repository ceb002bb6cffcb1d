import type { LibraryCore } from '../../library/library-core.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import type { Case, Cases, Check, CheckInfo, CheckResult, CheckWatch } from './types.js';

/** Thrown by a check that lacks what it would have to look at. */
export class NotChecked extends ChardError {
  override name = 'NotChecked';
}

/** Throws only when it is cancelled, and then at once, whether or not the check heeds the signal. */
export async function runCheck(check: Check, watch: CheckWatch = {}): Promise<CheckResult> {
  const { signal } = watch;
  signal?.throwIfAborted();
  let stop = (): void => {};
  const stopped = new Promise<Cases>((resolve) => (stop = () => resolve([])));
  signal?.addEventListener('abort', stop);
  try {
    const cases = await Promise.race([check.find(watch), stopped]);
    signal?.throwIfAborted();
    return { status: cases.length > 0 ? 'found' : 'clear', cases };
  } catch (cause) {
    signal?.throwIfAborted();
    return { status: cause instanceof NotChecked ? 'unchecked' : 'failed', cases: [], reason: reasonOf(cause) };
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}

/** The first `limit`, each in full. */
export function listCases(cases: Cases, limit = Infinity): Case[] {
  return Array.from({ length: Math.min(limit, cases.length) }, (_, n) => {
    const found = cases[n]!;
    return typeof found === 'number' ? { ids: [found] } : found;
  });
}

/** The ids of the cases whose rows are still there. */
export function affectedIds(library: LibraryCore, { kind }: CheckInfo, cases: Cases): number[] {
  if (kind === 'file') return [];
  const ids = listCases(cases).flatMap((found) => found.ids);
  const present = new Set(library.queries.ids(kind, '', { among: ids, sort: [] }));
  return ids.filter((id) => present.delete(id));
}
