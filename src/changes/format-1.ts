import { toMessage, type Text } from '../i18n/message.js';
import type { Operation } from './operations.js';

// Format 1 had other names for some keys, and English alone for a problem. Its records are brought up as they are read.

export type StoredOperation = Operation & { knot?: string; deedless?: boolean };

export function readOperation(stored: StoredOperation): Operation {
  const problem = stored.problem as Text | undefined;
  if (stored.knot === undefined && stored.deedless === undefined && typeof problem !== 'string') return stored;
  const { knot, deedless, ...operation } = stored;
  return { ...operation, atomicGroup: knot, noEffect: deedless, problem: problem ? toMessage(problem) : undefined };
}

export function readBatch<Batch extends { inFlight?: number }>(stored: Batch & { doubt?: number }): Batch {
  if (stored.doubt !== undefined) stored.inFlight = stored.doubt;
  delete stored.doubt;
  return stored;
}
