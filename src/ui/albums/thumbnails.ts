import PQueue from 'p-queue';
import type { CoversService } from '../../hosts/browser/services/covers.js';
import type { ModelKind } from '../../library/fields.js';
import { generation, service } from '../state/worker.js';

export const coversService = service<CoversService>('covers');

const MOST_KEPT = 400;
const AT_ONCE = 4;

/** The least recently used first. */
const kept = new Map<string, { version: string; url: string }>();
const queue = new PQueue({ concurrency: AT_ONCE });

const keyOf = (kind: ModelKind, id: number): string => `${generation.peek()}/${kind}/${id}`;

export const knownThumbnail = (kind: ModelKind, id: number): string | undefined => kept.get(keyOf(kind, id))?.url;

function forget(key: string): void {
  URL.revokeObjectURL(kept.get(key)?.url ?? '');
  kept.delete(key);
}

async function fetchThumbnail(kind: ModelKind, id: number): Promise<string | undefined> {
  const key = keyOf(kind, id);
  const thumbnail = await coversService.thumbnail(kind, id).catch(() => undefined);
  if (kept.get(key)?.version !== thumbnail?.version) forget(key);
  if (!thumbnail) return undefined;
  const entry = kept.get(key) ?? { version: thumbnail.version, url: URL.createObjectURL(thumbnail.image) };
  kept.delete(key);
  kept.set(key, entry);
  if (kept.size > MOST_KEPT) forget(kept.keys().next().value ?? '');
  return entry.url;
}

/** A few at a time, so that a cover which has scrolled away before its turn costs nothing. */
export function loadThumbnail(kind: ModelKind, id: number, signal?: AbortSignal): Promise<string | undefined> {
  return queue.add(async () => (signal?.aborted ? undefined : fetchThumbnail(kind, id)));
}
