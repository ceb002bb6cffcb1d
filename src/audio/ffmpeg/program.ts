import { msg } from '../../i18n/message.js';
import { endProgram } from '../../util/end-program.js';
import { ChardError } from '../../util/errors.js';
import { findProgram } from './node.js';

/** A line longer than this is cut. */
const LINE = 2000;

export interface ProgramWatch {
  signal?: AbortSignal;
  onLine(line: string): void;
  /** Takes what it writes to its standard output, which otherwise counts as lines. Throwing ends it. */
  onOutput?(bytes: Uint8Array): void;
  onStart?(pid: number): void;
}

export const notInstalled = (program: string): ChardError =>
  new ChardError(msg('program-missing', 'The program "{program}" was not found.', { program }));

/** Runs a program under Node, with no shell, and gives its exit status once it is gone. */
export async function spawnProgram(program: string, words: readonly string[], watch: ProgramWatch): Promise<number> {
  const { signal } = watch;
  signal?.throwIfAborted();
  const path = findProgram(program);
  if (!path) throw notInstalled(program);
  // In a group of its own, so that what it starts ends with it, and Ctrl+C is not taken for a fault of the file.
  const detached = process.platform !== 'win32';
  const child = process
    .getBuiltinModule('node:child_process')
    .spawn(path, words, { stdio: ['ignore', 'pipe', 'pipe'], detached, windowsHide: true });
  let failure: { cause: unknown } | undefined;
  const stop = (): void => {
    if (child.pid) endProgram(child.pid);
  };
  if (child.pid) watch.onStart?.(child.pid);
  const forget = endsWithUs(stop);
  signal?.addEventListener('abort', stop);

  for (const stream of watch.onOutput ? [child.stderr] : [child.stdout, child.stderr]) {
    let rest = '';
    stream.setEncoding('utf8').on('data', (text: string) => {
      const lines = (rest + text).split(/[\r\n]+/);
      rest = lines.pop()!.slice(0, LINE);
      for (const line of lines) if (line) watch.onLine(line.slice(0, LINE));
    });
    stream.on('end', () => rest && watch.onLine(rest));
  }
  if (watch.onOutput) {
    child.stdout.on('data', (bytes: Uint8Array) => {
      try {
        if (!failure) watch.onOutput!(bytes);
      } catch (cause) {
        failure = { cause };
        stop();
      }
    });
  }
  try {
    const [status, killedBy] = await new Promise<[number | null, string | null]>((resolve, reject) => {
      child.on('error', reject).on('close', (...ending) => resolve(ending));
    });
    signal?.throwIfAborted();
    if (failure) throw failure.cause;
    if (status !== null) return status;
    throw new ChardError(
      msg('program-killed', 'The program "{program}" was ended by {signal}.', { program, signal: String(killedBy) }),
    );
  } finally {
    signal?.removeEventListener('abort', stop);
    forget();
  }
}

const running = new Set<() => void>();
const stopAll = (): void => running.forEach((stop) => stop());

function endsWithUs(stop: () => void): () => void {
  if (running.size === 0) process.on('exit', stopAll);
  running.add(stop);
  return () => {
    running.delete(stop);
    if (running.size === 0) process.off('exit', stopAll);
  };
}
