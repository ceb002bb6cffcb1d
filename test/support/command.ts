import { runCommand } from '../../src/commands/shell/run.js';
import type { Shell } from '../../src/commands/types.js';
import { splitWords } from '../../src/syntax/shell-words.js';
import type { Session } from '../../src/session/types.js';

/** Runs a command line on an open session. `answers` are typed at its prompts, in order. */
export const command = (session: Session, line: string, ...answers: string[]) =>
  commandIn({}, session, line, ...answers);

/** The same, in a shell with these members of its own. */
export async function commandIn(shell: Partial<Shell>, session: Session, line: string, ...answers: string[]) {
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
    ...shell,
  });
  return { status, ...written, prompts, lines: written.out.split('\n').slice(0, -1) };
}
