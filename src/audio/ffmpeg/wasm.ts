import { messageOf } from '../../util/errors.js';
import { crashed } from '../errors.js';
import type { Core } from './engine.js';
import { underNode } from './node.js';
import type { OpenFile } from './thread-files.js';

// The parts of Emscripten's runtime that are used here.
interface Stream {
  position: number;
}
type Transfer = (stream: Stream, heap: Int8Array, offset: number, length: number, position: number) => number;
interface FileNode {
  usedBytes: number;
  node_ops: object;
  stream_ops: { read: Transfer; write: Transfer; llseek(stream: Stream, offset: number, whence: number): number };
}
interface Instance {
  FS: { create(path: string, mode: number): FileNode; ErrnoError: new (code: number) => Error };
  asm: Record<string, (address: number) => void>;
  _malloc(bytes: number): number;
  exec(...words: string[]): number;
  setLogger(logger: (entry: { message: string }) => void): void;
}
type Factory = (options: {
  instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): object;
}) => Promise<Instance>;

const STACK = 4 << 20;
const [EINVAL, EIO] = [28, 29];

async function instantiate({ module, script }: Core): Promise<Instance> {
  const create = underNode()
    ? (process.getBuiltinModule('node:module').createRequire(script)(script) as Factory)
    : ((await import(/* @vite-ignore */ script)) as { default: Factory }).default;
  // Its script takes itself to be in a browser's worker.
  if (!('self' in globalThis)) Object.assign(globalThis, { self: { location: { href: '' } } });
  const instance = await create({
    instantiateWasm(imports, done) {
      const made = new WebAssembly.Instance(module, imports);
      queueMicrotask(() => done(made));
      return {};
    },
  });
  // The build has a stack of 64 KB, which libopus overruns. Its script knows the export that moves the stack.
  const setStack = /stackRestore=Module\["asm"\]\["(\w+)"\]/.exec(String(create))?.[1];
  if (setStack) instance.asm[setStack]!((instance._malloc(STACK) + STACK) & ~15);
  return instance;
}

export interface WasmRun {
  words: readonly string[];
  /** All the files that it can see, by path. A failure of one ends the run, and is thrown. */
  files: Readonly<Record<string, Omit<OpenFile, 'close'>>>;
  onLine(line: string): void;
  /** Called at each read and write. */
  onActivity(): void;
}

/**
 * Runs FFmpeg on this thread, and gives its exit status. Each run has an instance of its own: FFmpeg keeps options in
 * globals and never unwinds its stack, and one that has trapped is of no more use.
 */
export async function runWasm(core: Core, { words, files, onLine, onActivity }: WasmRun): Promise<number> {
  const ffmpeg = await instantiate(core);
  const { FS } = ffmpeg;
  let failure: { cause: unknown } | undefined;

  const transfer =
    (move: (bytes: Uint8Array, position: number) => number): Transfer =>
    (_, heap, offset, length, position) => {
      try {
        onActivity();
        if (!failure) return move(new Uint8Array(heap.buffer, offset, length), position);
      } catch (cause) {
        failure = { cause };
      }
      throw new FS.ErrnoError(EIO);
    };

  for (const [path, file] of Object.entries(files)) {
    const node = FS.create(path, file.write ? 0o666 : 0o444);
    Object.defineProperty(node, 'usedBytes', { get: () => file.size });
    node.node_ops = { ...node.node_ops, setattr() {} };
    node.stream_ops = {
      read: transfer((into, position) => file.read(into, position)),
      write: transfer((bytes, position) => (file.write!(bytes, position), bytes.length)),
      llseek(stream, offset, whence) {
        const position = offset + ([0, stream.position, file.size][whence] ?? NaN);
        if (!(position >= 0)) throw new FS.ErrnoError(EINVAL);
        return position;
      },
    };
  }
  ffmpeg.setLogger(({ message }) => void (failure || message === 'Aborted()' || onLine(message)));
  let status: number;
  try {
    status = ffmpeg.exec(...words);
  } catch (cause) {
    throw failure ? failure.cause : crashed(messageOf(cause));
  }
  if (failure) throw failure.cause;
  return status;
}
