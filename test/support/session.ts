import { onTestFinished } from 'vitest';
import { readConfig } from '../../src/config/config.js';
import { englishOf } from '../../src/i18n/message.js';
import type { Values } from '../../src/library/fields.js';
import { createMemoryFileSystem } from '../../src/hosts/memory/file-system.js';
import { createMemoryHost } from '../../src/hosts/memory/host.js';
import { openSession } from '../../src/session/session.js';
import type { Host } from '../../src/platform/host.js';
import { addTracks } from './library.js';

interface Options {
  config?: string;
  /** Rows alone. For rows with files behind them, give `files` and call `scanFolder`. */
  tracks?: readonly Values[];
  files?: Record<string, string | Uint8Array>;
  host?: Partial<Host>;
}

/** A session in memory with no network, closed when the test ends. `logs` gathers what it logs. */
export async function testSession({ config = '', tracks = [], files = {}, host = {} }: Options = {}) {
  const logs: string[] = [];
  const session = await openSession(
    createMemoryHost({
      files: createMemoryFileSystem({ files }),
      fetch: (url) => Promise.reject(new Error(`This test has no network: ${url}`)),
      log: (level, source, message) => void logs.push(`${level} ${source}: ${englishOf(message)}`),
      ...host,
    }),
    readConfig(config),
  );
  onTestFinished(() => session.close());
  addTracks(session.library, tracks);
  return Object.assign(session, { logs });
}
