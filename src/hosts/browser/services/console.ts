import { BUILT_IN } from '../../../commands/built-in.js';
import { complete, withoutProgramName, type Completions } from '../../../commands/shell/complete.js';
import { allCommands, findCommand } from '../../../commands/shell/lookup.js';
import { runCommand } from '../../../commands/shell/run.js';
import type { Shell, Terminal } from '../../../commands/types.js';
import { relativeTo } from '../../../util/path.js';
import { msg } from '../../../i18n/message.js';
import type { Watch } from '../../../util/progress.js';
import { ChardError } from '../../../util/errors.js';
import { splitWords } from '../../../syntax/shell-words.js';
import { throttle } from '../../../util/throttle.js';
import type { Session } from '../../../session/types.js';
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
  access?: 'read' | 'write';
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
const READ_ONLY = ['check', 'scan'];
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
      const command = findCommand(allCommands(BUILT_IN, session.plugins.commands), words[0] ?? '');
      const needsFiles = command && !WITHOUT_FILES.includes(command.name);
      const access = READ_ONLY.includes(command?.name ?? '') ? 'read' : 'write';
      const logged = workspace.log.at(-1);
      if (command) cancelPluginJobsOn(stop.signal, session, command.name);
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
            if (needsFiles && (await send({ access })) === undefined)
              throw new ChardError(msg('needs-folder', 'This needs the music folder.'));
            return session;
          },
          resolvePath: (path) => insideFolder(session.config.directory, path),
          job: asJobs(workspace, stop),
        });
      } finally {
        if (running === stop) running = undefined;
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
  let outer: Watch | undefined;
  return async (label, work) => {
    if (outer) return work({ signal: stop.signal, checkpoint: outer.checkpoint });
    try {
      return await workspace.job(
        label,
        ({ signal, onProgress, checkpoint }) => {
          signal.addEventListener('abort', () => stop.abort());
          return work((outer = { signal: stop.signal, onProgress, checkpoint }));
        },
        { signal: stop.signal },
      );
    } finally {
      outer = undefined;
    }
  };
}

/** Stopping a plugin's command also stops the jobs that the plugin has started since the command began. */
function cancelPluginJobsOn(signal: AbortSignal, { jobs, plugins }: Session, command: string): void {
  const plugin = plugins.statuses.find(({ adds }) =>
    adds?.some(({ point, name }) => point === 'command' && name === command),
  );
  if (!plugin) return;
  const earlier = new Set(jobs.list().map(({ id }) => id));
  signal.addEventListener('abort', () => {
    for (const { id, owner } of jobs.list()) if (owner === plugin.name && !earlier.has(id)) jobs.cancel(id);
  });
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
