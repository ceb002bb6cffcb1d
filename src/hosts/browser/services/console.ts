import { BUILT_IN } from '../../../commands/built-in.js';
import { complete, withoutProgramName, type Completions } from '../../../commands/shell/complete.js';
import { findCommand } from '../../../commands/shell/lookup.js';
import { runCommand } from '../../../commands/shell/run.js';
import type { Shell, Terminal } from '../../../commands/types.js';
import { relativeTo } from '../../../util/path.js';
import { ChardError } from '../../../util/errors.js';
import { splitWords } from '../../../syntax/shell-words.js';
import { throttle } from '../../../util/throttle.js';
import type { Workspace } from '../types.js';

export interface Output {
  stream: 'out' | 'error';
  text: string;
}

/** What a running command wants of the page. Each may bring output, which comes first. */
export interface Request {
  output: Output[];
  /** A question, to be answered with a line. */
  prompt?: string;
  /** Leave to use the folder. Any answer is a yes. */
  access?: boolean;
  editConfig?: boolean;
}

export interface ConsoleService {
  /** Gives the exit status. `width` is in characters. */
  run(line: string, width: number, page: (request: Request) => Promise<string | undefined>): Promise<number>;
  stop(): void;
  /** For the text before the cursor. */
  complete(line: string): Completions;
}

/** These work before the browser has given the folder back. */
const WITHOUT_FILES = ['config', 'export', 'fields', 'help', 'history', 'list', 'stats', 'version'];
const SEND_EVERY_MS = 50;

export default function createConsoleService(workspace: Workspace): ConsoleService {
  let running: AbortController | undefined;
  workspace.closed.addEventListener('abort', () => running?.abort());

  return {
    stop: () => running?.abort(),
    complete: (line) => complete(workspace.session, line),

    async run(line, width, page) {
      const words = withoutProgramName(splitWords(line));
      const stop = (running = new AbortController());
      const output: Output[] = [];
      const send = (request?: Omit<Request, 'output'>): Promise<string | undefined> =>
        page({ ...request, output: output.splice(0) });
      const sendSoon = throttle(SEND_EVERY_MS, () => void (output.length > 0 && send()));
      const terminal: Terminal = {
        color: true,
        width,
        write(stream, text) {
          const last = output.at(-1);
          if (last?.stream === stream) last.text += text;
          else output.push({ stream, text });
          sendSoon();
        },
        readLine: (prompt) => send({ prompt }),
        status: () => undefined, // the page shows jobs itself
      };
      const { session } = workspace;
      const command = findCommand([...BUILT_IN, ...session.plugins.commands], words[0] ?? '');
      const needsFiles = command && !WITHOUT_FILES.includes(command.name);
      const logged = workspace.log.at(-1);
      try {
        return await runCommand(words, {
          terminal,
          signal: stop.signal,
          ui: session.config.ui,
          prefix: '',
          config: {
            paths: () => ['config.yaml, which this browser keeps. It is under Settings.'],
            text: () => workspace.configText,
            edit: () => void send({ editConfig: true }),
          },
          async open() {
            if (needsFiles && (await send({ access: true })) === undefined)
              throw new ChardError('This needs the music folder.');
            return session;
          },
          resolvePath: (path) => insideFolder(session.config.directory, path),
          job: asJobs(workspace, stop),
        });
      } finally {
        for (const { level, source, message } of workspace.log.slice(logged ? workspace.log.indexOf(logged) + 1 : 0)) {
          if (level !== 'debug') terminal.write('error', `${source}: ${message}\n`);
        }
        workspace.changed();
        await send();
      }
    },
  };
}

/** The job bar's Cancel stops the whole command. Work inside a job is part of that job. */
function asJobs(workspace: Workspace, stop: AbortController): Shell['job'] {
  let isInside = false;
  return async (label, work) => {
    if (isInside) return work({ signal: stop.signal });
    isInside = true;
    try {
      return await workspace.job(label, ({ signal, onProgress }) => {
        signal.addEventListener('abort', () => stop.abort());
        return work({ signal: stop.signal, onProgress });
      });
    } finally {
      isInside = false;
    }
  };
}

/** The music folder is where the user stands. A path that leads out of it stays as typed, and names nothing. */
function insideFolder(directory: string, typed: string): string {
  const path = relativeTo(directory, typed);
  return path.startsWith('/')
    ? path
    : path
        .split('/')
        .filter((name) => name && name !== '.')
        .join('/');
}
