import { englishOf } from '../../i18n/message.js';
import { createMemoryFileSystem } from './file-system.js';
import { createMemoryStore } from '../../library/memory-store.js';
import type { Host } from '../../platform/host.js';
import { createNodeCompute } from '../node/compute.js';

/** For a program that hands Chard its config itself, and so has agreed to the code in it. */
export function createMemoryHost(overrides: Partial<Host> = {}): Host {
  const isNode = Boolean(globalThis.process?.versions?.node);
  return {
    name: isNode ? 'node' : 'browser',
    compute: isNode ? createNodeCompute() : undefined,
    files: createMemoryFileSystem(),
    store: createMemoryStore(),
    fetch: (url, init) => fetch(url, init),
    log(level, source, message) {
      if (level === 'error' || level === 'warning') console.warn(`${source}: ${englishOf(message)}`);
    },
    mayRun: async () => true,
    ...overrides,
  };
}
