import { afterAll, vi } from 'vitest';
import { listen } from '../../src/audio/listen.js';
import { runFfmpeg } from '../../src/audio/run.js';
import type { ListenOptions, Wanted } from '../../src/audio/types.js';
import { createNodeCompute } from '../../src/hosts/node/compute.js';
import { createJobs } from '../../src/jobs/jobs.js';
import { wavFile } from './waves.js';

export * from './waves.js';

/** All that `listen` and `runFfmpeg` need, without a library. */
export const audioContext = { host: {}, jobs: createJobs({ compute: createNodeCompute() }) };
afterAll(() => audioContext.jobs.close());

/** `native` is the system's ffmpeg where there is one. */
export const useEngine = (engine: 'wasm' | 'native') => vi.stubEnv('CHARD_FFMPEG', engine === 'wasm' ? 'wasm' : '');

/** Decodes and analyses a file, and throws if that fails. */
export async function hear(file: Blob, wanted: Wanted, options?: ListenOptions) {
  const heard = await listen(audioContext, file, wanted, options);
  if (heard.problem) throw new Error(heard.problem.message);
  return heard;
}

/** A file in the format that the extension names. `words` are FFmpeg's options for the output. */
export async function encode(input: Blob | Parameters<typeof wavFile>[0], extension: string, ...words: string[]) {
  const { status, log, output, dispose } = await runFfmpeg(audioContext, {
    input: input instanceof Blob ? input : wavFile(input),
    outputExtension: extension,
    words: (source, dest) => ['-i', source, ...words, dest],
  });
  try {
    if (status !== 0 || !output) throw new Error(log.join('\n'));
    return new File([await output.arrayBuffer()], `sound.${extension}`);
  } finally {
    await dispose();
  }
}
