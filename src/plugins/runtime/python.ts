import type { PyodideAPI } from 'pyodide';
import type { PyCallable, PyDict } from 'pyodide/ffi';
import { msg, sentences } from '../../i18n/message.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import type { PythonModule, PythonRequest } from '../api/index.js';

const PATIENCE_MS = 5000;
const SIGINT = 2;

let started: Promise<PyodideAPI> | undefined;
let deadline = Infinity;

/**
 * Python polls this for signals while it runs. It is meant to be shared memory that another thread writes, but that
 * needs headers that a static host may not send. A getter lets the one thread look at the clock instead.
 */
const signals = {
  get 0(): number {
    if (performance.now() < deadline) return 0;
    // Leaves the module a moment to catch the interrupt and answer.
    deadline = performance.now() + 1000;
    return SIGINT;
  },
  set 0(_cleared: number) {},
};

function alive(): void {
  deadline = performance.now() + PATIENCE_MS;
}

async function start(folder: string | undefined): Promise<PyodideAPI> {
  try {
    // Hidden from bundlers: the app serves Pyodide's files as they are.
    const specifier = folder ? `${folder}pyodide.mjs` : 'pyodide';
    const { loadPyodide } = (await import(/* @vite-ignore */ specifier)) as typeof import('pyodide');
    const pyodide = await loadPyodide({ indexURL: folder, jsglobals: {}, stdin: () => null });
    pyodide.setInterruptBuffer(signals as unknown as Int32Array);
    return pyodide;
  } catch (cause) {
    started = undefined;
    const failure = msg('python-not-started', 'Python could not be started ({reason}).', { reason: reasonOf(cause) });
    const hint = !!folder && msg('python-needs-connection', 'It needs a connection the first time that it is used.');
    throw new ChardError(sentences(failure, hint), { cause });
  }
}

/** One interpreter serves every library and plugin; each module has its own globals. */
export async function loadPythonModule(
  folder: string | undefined,
  { source, functions }: PythonRequest,
  print: (line: string) => void,
): Promise<PythonModule & { close(): void }> {
  const pyodide = await (started ??= start(folder));
  const globals = pyodide.toPy({ ...functions, alive }) as PyDict;

  function timed<Result>(work: () => Result): Result {
    const nested = deadline !== Infinity;
    // What a field prints must not end up in a command's output.
    if (!nested) pyodide.setStdout({ batched: print });
    alive();
    try {
      return work();
    } finally {
      if (nested) alive();
      else deadline = Infinity;
    }
  }

  timed(() => void pyodide.runPython(source, { globals }));
  return {
    call(name, argument) {
      const target = globals.get(name) as PyCallable | undefined;
      if (!target)
        throw new ChardError(msg('no-python-function', 'its Python module has no function {name}', { name }));
      try {
        return timed(() => String(target(argument)));
      } finally {
        target.destroy();
      }
    },
    close: () => globals.destroy(),
  };
}
