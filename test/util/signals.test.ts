import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { eitherSignal } from '../../src/util/signals.js';

test("a caller's timeout outlives a garbage collection", async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  const timeout = new WeakRef(AbortSignal.timeout(60_000));
  const signal = eitherSignal(new AbortController().signal, timeout.deref());
  await setImmediate();
  collect();
  expect(timeout.deref()).toBeDefined();
  expect(signal.aborted).toBe(false);
});
