import { msg } from '../i18n/message.js';
import { fileError } from '../platform/file-errors.js';
import { FileError, type FileSystem } from '../platform/file-system.js';
import { ChardError, reasonOf } from '../util/errors.js';
import { SWAP_SUFFIX } from '../util/legal-name.js';
import { dirname, join } from '../util/path.js';
import type { Watch } from '../util/progress.js';
import { spelled, versionAt, within, type ActionContext } from './actions/action.js';
import { removeUnfinished } from './actions/last-copy.js';
import { startDigest } from './digest.js';
import type { ProduceOperation } from './operations.js';
import type { ByteStream, Producer } from './types.js';

// A produced file is first written beside its destination, under a name that scans pass over. That needs no hold.

/** Chooses the temporary name, which the journal must hold before the file is begun. */
export async function planStaging(operation: ProduceOperation, given: ActionContext): Promise<Producer> {
  const context = within(given, operation.source);
  const { files, journal, batch, key } = context;
  const producer = journal.producer(batch, operation.producer);
  if (!producer) {
    throw new ChardError(
      msg(
        'producer-gone',
        '"{path}" cannot be made: what was to produce it ended when Chard was closed. Run that command or job again.',
        { path: operation.path },
      ),
    );
  }
  ({ path: operation.path, base: operation.base } = await spelled(operation.path, context));
  const present = await files.stat(operation.path);
  if (present && (present.kind !== 'file' || !operation.mayReplace)) throw fileError('exists', operation.path);
  operation.former = await versionAt(files, operation.path);
  operation.staged = join(dirname(operation.path), `chard-${batch.id}-${key}-${batch.time}${SWAP_SUFFIX}`);
  return producer;
}

const notBytes = (): ChardError =>
  new ChardError(msg('not-bytes', 'A producer must give an async iterable or a ReadableStream of Uint8Arrays.'));

/** Not every browser can iterate a ReadableStream. */
function iteratorOf(stream: ByteStream): AsyncIterator<unknown, unknown> {
  if (typeof stream !== 'object' || !stream || !('getReader' in stream || Symbol.asyncIterator in stream))
    throw notBytes();
  if (!('getReader' in stream)) return stream[Symbol.asyncIterator]();
  const reader = stream.getReader();
  return { next: () => reader.read(), return: async () => ({ done: true, value: await reader.cancel() }) };
}

/** So that a producer which ignores its signal cannot keep a cancelled run waiting. */
function unlessAborted<Result>(work: Result | Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason);
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', stop));
  });
}

async function* chunksOf(producer: Producer, watch: Watch): AsyncGenerator<Uint8Array> {
  const abandoned = new AbortController();
  const signal = watch.signal ? AbortSignal.any([watch.signal, abandoned.signal]) : abandoned.signal;
  let iterator: AsyncIterator<unknown, unknown> | undefined;
  let isWhole = false;
  try {
    signal.throwIfAborted();
    iterator = iteratorOf(await unlessAborted(producer(signal), signal));
    for (;;) {
      const { done, value } = await unlessAborted(iterator.next(), signal);
      // A producer may answer a cancel by ending early.
      signal.throwIfAborted();
      if (done) break;
      if (!(value instanceof Uint8Array)) throw notBytes();
      yield value;
      await watch.checkpoint?.();
    }
    isWhole = true;
  } finally {
    if (!isWhole) {
      abandoned.abort();
      Promise.resolve(iterator?.return?.()).catch(() => undefined);
    }
  }
}

/** Writes the staged file, and notes its size and digest. */
export async function stage(
  operation: ProduceOperation,
  producer: Producer,
  files: FileSystem,
  watch: Watch,
): Promise<void> {
  const { path, staged = '' } = operation;
  const digest = startDigest();
  let failure: { cause: unknown } | undefined;
  async function* digested(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of chunksOf(producer, watch)) {
        digest.add(chunk);
        yield chunk;
      }
    } catch (cause) {
      // The file system would pass it off as a failure of its own.
      failure = { cause };
      throw cause;
    }
  }
  try {
    operation.size = (await files.write(staged, digested())).size;
    operation.sha256 = digest.end();
  } catch (cause) {
    if (!failure) throw cause instanceof FileError ? fileError(cause.code, path, cause.cause) : cause;
    const reason = reasonOf(failure.cause);
    throw new ChardError(msg('producer-failed', '"{path}" could not be made: {reason}', { path, reason }), failure);
  }
}

/** Removes what is left under the temporary name. */
export async function clearStaged(operation: ProduceOperation, files: FileSystem): Promise<void> {
  const { staged } = operation;
  if (staged === undefined) return;
  for (const path of [staged + SWAP_SUFFIX, staged])
    if (await files.stat(path)) await removeUnfinished({ files, path });
  operation.staged = undefined;
}
