import type { Compute } from '../../platform/compute.js';
import { threadCount } from '../../jobs/pool.js';
import { endProgram } from '../../util/end-program.js';

/** Built beside the package's other files. The tests' config points this at a build of its own. */
const THREAD_FILE = './compute-thread.js';

/** Imports nothing of Node's, since the package's entry loads this file in a browser too. */
export function createNodeCompute(): Compute {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  return {
    threads: threadCount(process.getBuiltinModule('node:os').availableParallelism()),
    start(listener) {
      // The flags of the calling program, such as --input-type, can keep a thread from starting.
      const worker = new Worker(new URL(THREAD_FILE, import.meta.url), { execArgv: [] });
      let program: number | undefined;
      let isEnding = false;
      /** The thread stays until it has seen its program end, or that would linger as a zombie. */
      function end(): void {
        isEnding = true;
        if (program === undefined) return void worker.terminate();
        endProgram(program);
        setTimeout(() => void worker.terminate(), 1000).unref();
      }
      worker.on('message', (data: object) => {
        if (!('program' in data)) return listener.message(data);
        program = data.program as number | undefined;
        if (isEnding) end();
      });
      worker.on('messageerror', listener.crash).on('error', listener.crash);
      worker.on('exit', (code) => {
        if (program !== undefined && !isEnding) endProgram(program);
        listener.crash(new Error(`exit code ${code}`));
      });
      return {
        post: (message, transfer) => worker.postMessage(message, transfer as ArrayBuffer[]),
        setIdle: (isIdle) => (isIdle ? worker.unref() : worker.ref()),
        end,
      };
    },
  };
}
