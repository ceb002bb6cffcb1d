import { runCommand } from '../../src/commands/shell/run.js';
import { splitWords } from '../../src/platform/shell-words.js';
import type { Session } from '../../src/session/types.js';

/** Runs a command line on the session. Its questions get `answers` in order, and then input ends. */
export async function runLine(
  session: Session,
  line: string,
  answers: string[] = [],
  { color = false, config = '' } = {},
) {
  const printed = { out: '', error: '' };
  const waiting = [...answers];
  const status = await runCommand(splitWords(line), {
    terminal: {
      color,
      write: (stream, text) => void (printed[stream] += text),
      async readLine(prompt) {
        printed.out += `${prompt}\n`;
        return waiting.shift();
      },
      status: () => undefined,
    },
    signal: new AbortController().signal,
    ui: session.config.ui,
    prefix: '',
    config: { paths: () => ['config.yaml'], text: () => config, edit: () => undefined },
    open: async () => session,
    resolvePath: (path) => path,
  });
  return { status, ...printed };
}
