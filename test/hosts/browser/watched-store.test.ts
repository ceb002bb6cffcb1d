import { afterEach, expect, it, vi } from 'vitest';
import { watchStore } from '../../../src/hosts/browser/watched-store.js';
import { SNAPSHOT_KEY } from '../../../src/platform/store.js';
import { createMemoryStore } from '../../../src/library/memory-store.js';

afterEach(() => vi.useRealTimers());

it('compacts a long log once all is quiet, and leaves a short one', async () => {
  vi.useFakeTimers();
  const compact = vi.fn(async () => true).mockResolvedValueOnce(false);
  const store = watchStore(createMemoryStore(), { compact, onFailure: () => undefined });
  await store.commit([['log/1', new Uint8Array(100)]]);
  await vi.runAllTimersAsync();
  expect(compact).not.toHaveBeenCalled();

  await store.commit([['log/2', new Uint8Array(2 ** 20)]]);
  await vi.runAllTimersAsync();
  expect(compact, 'put off once, then done').toHaveBeenCalledTimes(2);

  await store.commit([[SNAPSHOT_KEY, new Uint8Array(2 ** 20)]]);
  await vi.runAllTimersAsync();
  expect(compact).toHaveBeenCalledTimes(2);
});
