import type { CoreTask } from '../jobs/types.js';
import { endless } from './errors.js';
import type { Core } from './ffmpeg/engine.js';
import { openInput, openOutput, type Input, type Output } from './ffmpeg/thread-files.js';
import { runWasm } from './ffmpeg/wasm.js';

export interface TranscodeRequest {
  core: Core;
  words: readonly string[];
  source: string;
  dest: string;
  input: Input;
  output: Output;
  maxBytes: number;
}

const LINES_KEPT = 40;

/** Keeps the last lines. */
export function logTo(log: string[]): (line: string) => void {
  return (line) => void (log.push(line) > LINES_KEPT && log.shift());
}

/** Runs FFmpeg's WebAssembly from one file to another. */
const transcode: CoreTask<TranscodeRequest, { status: number; log: string[] }> = {
  name: 'transcode',
  async run({ core, words, source, dest, maxBytes, ...request }, tools) {
    const onActivity = (): void => tools.onProgress({ done: 0 });
    onActivity();
    const input = openInput(request.input);
    let output;
    try {
      const file = (output = await openOutput(request.output));
      const limited = {
        get size() {
          return file.size;
        },
        read: file.read,
        write(bytes: Uint8Array, position: number) {
          if (position + bytes.length > maxBytes) throw endless();
          file.write!(bytes, position);
        },
      };
      const log: string[] = [];
      const files = { [source]: input, [dest]: limited };
      return { status: await runWasm(core, { words, files, onLine: logTo(log), onActivity }), log };
    } finally {
      input.close();
      output?.close();
      tools.onProgress({ done: 1, total: 1 });
    }
  },
};

export default transcode;
