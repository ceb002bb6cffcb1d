import { runCommand } from '../../src/commands/shell/run.js';
import { splitWords } from '../../src/syntax/shell-words.js';
import type { Session } from '../../src/session/types.js';

/** Runs a command line on an open session. `answers` are typed at its prompts, in order. */
export async function command(session: Session, line: string, ...answers: string[]) {
  const written = { out: '', error: '' };
  const prompts: string[] = [];
  const status = await runCommand(splitWords(line), {
    terminal: {
      write: (stream, text) => void (written[stream] += text),
      readLine: async (prompt) => (prompts.push(prompt), answers.shift()),
      status() {},
      color: false,
    },
    signal: new AbortController().signal,
    ui: session.config.ui,
    config: { paths: () => [], text: () => '', edit() {} },
    prefix: '',
    open: async () => session,
    resolvePath: (path) => path,
  });
  return { status, ...written, prompts, lines: written.out.split('\n').slice(0, -1) };
}
