import { msg } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import { freeBuffer } from '../../util/free-buffer.js';
import type { AudioContext, AudioWatch } from '../types.js';
import { downloadCore } from './download.js';
import { findProgram, nodeFs, underNode } from './node.js';
import { notInstalled } from './program.js';

/** FFmpeg as WebAssembly. It is compiled once, so all threads share the machine code. */
export interface Core {
  module: WebAssembly.Module;
  /** The address of its script: a path under Node. */
  script: string;
}

/** Plain data, for a pool thread. */
export type Engine = { program: string; core?: undefined } | { program?: undefined; core: Core };

/** `CHARD_FFMPEG` is `wasm`, or the program to use. */
function systemProgram(): string | undefined {
  if (!underNode()) return undefined;
  const chosen = process.env.CHARD_FFMPEG;
  if (chosen === 'wasm') return undefined;
  const program = findProgram(chosen || 'ffmpeg');
  if (chosen && !program) throw notInstalled(chosen);
  return program;
}

export const engineName = (): 'native' | 'wasm' => (systemProgram() ? 'native' : 'wasm');

async function installedCore(): Promise<Core> {
  const { resolve } = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const bytes = await nodeFs().promises.readFile(resolve('@ffmpeg/core/wasm'));
  // Compiling begins with a copy.
  const compiling = WebAssembly.compile(bytes);
  freeBuffer(bytes.buffer);
  return { module: await compiling, script: resolve('@ffmpeg/core') };
}

let loading: Promise<Core> | undefined;
const watchers = new Set<AudioWatch>();

function loadCore(folder: string | undefined): Promise<Core> {
  if (underNode()) return installedCore();
  if (folder) return downloadCore(folder, (progress) => watchers.forEach(({ onLoading }) => onLoading?.(progress)));
  throw new ChardError(msg('ffmpeg-absent', 'FFmpeg is not available here, so no audio can be decoded.'));
}

/** A caller that is cancelled stops waiting. The download goes on, for the next. */
export async function loadEngine({ host }: AudioContext, watch: AudioWatch = {}): Promise<Engine> {
  const program = systemProgram();
  if (program) return { program };
  const { signal, onLoading } = watch;
  signal?.throwIfAborted();
  loading ??= loadCore(host.ffmpegUrl).catch((cause: unknown) => {
    loading = undefined;
    throw cause;
  });
  const watcher = { onLoading };
  let abort!: () => void;
  watchers.add(watcher);
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener('abort', (abort = () => reject(signal.reason)));
      loading!.then((core) => resolve({ core }), reject);
    });
  } finally {
    watchers.delete(watcher);
    signal?.removeEventListener('abort', abort);
  }
}
