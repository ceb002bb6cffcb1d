import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { UsageError } from '../../commands/shell/arguments.js';
import type { ShellCommand } from '../../commands/types.js';
import { msg } from '../../i18n/message.js';
import { LOOPBACK, serveApp } from './serve.js';

/** A browser keeps a library by origin, so the port stays the same from one run to the next. */
const USUAL_PORT = '8337';

export const serveCommand: ShellCommand = {
  name: 'serve',
  help: 'serve the app to this machine',
  options: [{ name: 'port', short: 'p', value: 'N', help: `by default ${USUAL_PORT}; 0 takes a free one` }],
  async runInShell({ shell, console, options }) {
    const port = options.value('port') ?? USUAL_PORT;
    if (!/^\d+$/.test(port) || Number(port) > 65535)
      throw new UsageError(msg('bad-port', 'A port is a number up to 65535, not "{port}".', { port }));
    // This code runs from dist/lib.
    const server = await serveApp(fileURLToPath(new URL('../app', import.meta.url)), Number(port));
    console.print(`Chard is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
    console.note('Open that in Chrome or Edge. Ctrl+C stops the server.');
    if (!shell.signal.aborted) await once(shell.signal, 'abort');
    server.close();
    server.closeAllConnections();
  },
};
