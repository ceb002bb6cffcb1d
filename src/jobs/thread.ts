import { msg, toMessage, type Message } from '../i18n/message.js';
import { ChardError, reasonOf } from '../util/errors.js';
import type { Progress } from '../util/progress.js';
import type { CoreTask, TaskFunction, TaskTools } from './types.js';

export type TaskRequest = ({ source: string } | { name: string }) & { input: unknown };
export type TaskReply = { progress: Progress } | { result: unknown } | { failure: Message };

/** By task name. */
export type CoreTasks = ReadonlyMap<string, () => Promise<CoreTask<never, unknown>>>;

type AnyFunction = TaskFunction<never, unknown>;

/** A tight loop must not flood the calling thread. In milliseconds. */
const PROGRESS_EVERY = 50;

/** The side of the pool that runs on a thread. Gives the function that takes its messages. */
export function serveTasks(
  reply: (message: TaskReply, transfer: Transferable[]) => void,
  coreTasks: CoreTasks,
  ownProgram?: TaskTools['ownProgram'],
): (request: TaskRequest) => Promise<void> {
  // A module is never unloaded, so each source is imported once.
  const compiled = new Map<string, Promise<AnyFunction>>();

  async function functionOf(request: TaskRequest): Promise<AnyFunction> {
    if ('source' in request) {
      if (!compiled.has(request.source)) compiled.set(request.source, compile(request.source));
      return compiled.get(request.source)!;
    }
    const load = coreTasks.get(request.name);
    if (!load) throw new Error(`There is no file named ${request.name}.task.ts.`);
    return (await load()).run;
  }

  return async (request) => {
    const moved: Transferable[] = [];
    let reported = -Infinity;
    let isOver = false;
    try {
      const run = await functionOf(request);
      const result = await run(request.input as never, {
        ...('name' in request && { ownProgram }),
        transfer: (...buffers) => void moved.push(...buffers),
        onProgress({ done, total, current }) {
          if (isOver || (done !== total && performance.now() - reported < PROGRESS_EVERY)) return;
          reported = performance.now();
          reply({ progress: { done, total, current } }, []);
        },
      });
      reply({ result }, moved);
    } catch (cause) {
      reply({ failure: explain(cause, 'source' in request) }, []);
    }
    isOver = true;
  };
}

/** The app's security policy forbids `eval`, and Node cannot import a blob. */
async function importDefault(code: string): Promise<AnyFunction> {
  const url = globalThis.process?.versions?.node
    ? `data:text/javascript,${encodeURIComponent(code)}`
    : URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
  try {
    return ((await import(/* @vite-ignore */ url)) as { default: AnyFunction }).default;
  } finally {
    if (url.startsWith('blob:')) URL.revokeObjectURL(url);
  }
}

async function compile(source: string): Promise<AnyFunction> {
  // The text of a method is no expression, but it is a member of one.
  for (const expression of [`(${source})`, `Object.values({${source}})[0]`]) {
    try {
      return await importDefault(`export default ${expression};`);
    } catch (cause) {
      if ((cause as Error).name !== 'SyntaxError') throw cause;
    }
  }
  throw new ChardError(
    msg('task-without-source', 'A bound or built-in function cannot run on another thread. Write the function out.'),
  );
}

function explain(cause: unknown, isSelfContained: boolean): Message {
  if (isSelfContained && cause instanceof ReferenceError) {
    return msg(
      'task-outer-variable',
      'A function that runs on another thread cannot use variables from outside it. Pass the value in its input. ({detail})',
      { detail: cause.message },
    );
  }
  if (isCopyFailure(cause)) return copyFailure(cause);
  return cause instanceof ChardError ? toMessage(cause) : { ...reasonOf(cause), code: 'task-failed' };
}

const isCopyFailure = (cause: unknown): boolean => cause instanceof Error && cause.name === 'DataCloneError';

export const copyFailure = (cause: unknown): Message =>
  msg('task-not-data', 'Only plain data can pass to and from another thread: {reason}', { reason: reasonOf(cause) });
