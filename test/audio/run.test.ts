import { chmodSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { listen } from '../../src/audio/listen.js';
import { engineName, runFfmpeg, runProgram } from '../../src/audio/run.js';
import { createWatchdog } from '../../src/audio/watchdog.js';
import { openFile } from '../../src/hosts/node/open-file.js';
import { raw } from '../../src/hosts/node/raw-paths.js';
import { readTags } from '../../src/tags/index.js';
import { audioContext, encode, hear, tune, useEngine, wavBytes, wavFile } from '../support/sound.js';

const sound = { wave: tune(), seconds: 1 };
let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'chard-run-'))));
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

function onDisk(name: string, content: string | Uint8Array): Promise<File> {
  writeFileSync(raw(join(folder, name)), content);
  return openFile(join(folder, name));
}

const converting = (input: Blob, outputExtension: string, ...words: string[]) => ({
  input,
  outputExtension,
  words: (source: string, dest: string) => ['-i', source, ...words, dest],
  tmpdir: join(folder, 'temporary'),
});
const leftOver = (): string[] => readdirSync(join(folder, 'temporary'));

describe.each(['wasm', 'native'] as const)('running the %s engine', (engine) => {
  beforeEach(() => void useEngine(engine));

  it('lets a muxer go back to its header, and read its own output', async () => {
    expect((await readTags(await encode(sound, 'flac'))).length).toBe(1);
    const moved = Buffer.from(await (await encode(sound, 'm4a', '-movflags', '+faststart')).arrayBuffer());
    expect(moved.indexOf('moov')).toBeLessThan(moved.indexOf('mdat'));
    expect((await hear(new Blob([moved]), {})).decoded).toMatchObject({ errorCount: 0, seconds: expect.closeTo(1, 1) });
  });

  it('gives a failure as an answer, and leaves nothing behind', async () => {
    const result = await runFfmpeg(audioContext, converting(wavFile(sound), 'mp3', '-c:a', 'nonsense'));
    expect(result).toMatchObject({
      status: 1,
      output: undefined,
      log: expect.arrayContaining([expect.stringContaining('nonsense')]),
    });
    await result.dispose();
    expect(leftOver()).toEqual([]);
  });

  it.each(['-i x.wav', 'concat:a|b %d $(x) "\'.wav', 'caf\udce9.wav'])('takes the name %j for a name', async (name) => {
    const input = await onDisk(name, wavBytes(sound));
    expect((await hear(input, {})).decoded.seconds).toBe(1);
    expect((await readTags(await encode(input, 'flac'))).length).toBe(1);
  });

  it('follows no playlist or script that poses as audio', async () => {
    const requests: unknown[] = [];
    const server = createServer((request, response) => (requests.push(request.url), response.end(wavBytes(sound))));
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void server.close());
    await onDisk('other.wav', wavBytes(sound));
    const hls = (entry: string) => `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n${entry}\n#EXT-X-ENDLIST\n`;
    const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/a.wav`;
    for (const [n, text] of ['ffconcat version 1.0\nfile other.wav\n', hls('other.wav'), hls(address)].entries()) {
      const input = await onDisk(`${n}.mp3`, text);
      expect((await listen(audioContext, input, {})).problem?.code).toBe('audio-undecodable');
      await expect(encode(input, 'flac')).rejects.toThrow(/whitelist|Invalid/);
    }
    expect(requests).toEqual([]);
  });

  it('gives up an output that never ends', async () => {
    const request = { ...converting(wavFile(sound), 'wav', '-af', 'apad'), maxBytes: 1e6 };
    await expect(runFfmpeg(audioContext, request)).rejects.toMatchObject({ code: 'audio-endless' });
    expect(leftOver()).toEqual([]);
  });

  it('gives up audio that goes on far beyond its length, or claims to last for ever', async () => {
    const silence = await encode(
      { wave: () => 0, seconds: 1, rate: 8000, channels: 1 },
      'flac',
      '-af',
      'apad=whole_dur=700',
    );
    expect((await listen(audioContext, silence, {}, { length: 1 })).problem?.code).toBe('audio-endless');
    expect((await listen(audioContext, silence, {}, { length: 700 })).decoded?.seconds).toBe(700);
    expect((await listen(audioContext, silence, {}, { length: 1e9 })).problem?.code).toBe('audio-too-long');
  });
});

it('encodes stereo Opus with its default settings, which overrun the stack that the WebAssembly build comes with', async () => {
  useEngine('wasm');
  const opus = await encode({ wave: tune(), seconds: 2 }, 'opus', '-c:a', 'libopus', '-b:a', '96k');
  expect((await hear(opus, {})).decoded).toMatchObject({ errorCount: 0, seconds: 2 });
});

it('names a trap, and goes on after it', async () => {
  useEngine('wasm');
  // FFmpeg's evaluator calls itself for each term.
  const deep = converting(wavFile(sound), 'wav', '-af', `volume=${'1+'.repeat(300_000)}1`);
  await expect(runFfmpeg(audioContext, deep)).rejects.toMatchObject({ code: 'ffmpeg-crashed' });
  expect((await hear(wavFile(sound), {})).decoded.seconds).toBe(1);
});

it('uses WebAssembly where the system has no ffmpeg', async () => {
  vi.stubEnv('CHARD_FFMPEG', '').stubEnv('PATH', folder);
  expect(engineName()).toBe('wasm');
  vi.stubEnv('CHARD_FFMPEG', 'no-such-ffmpeg');
  await expect(listen(audioContext, wavFile(sound), {})).rejects.toMatchObject({ code: 'program-missing' });
});

describe.skipIf(process.platform === 'win32')('cancelling', () => {
  const isAlive = (pid: number): boolean => {
    try {
      return process.kill(pid, 0);
    } catch {
      return false;
    }
  };

  it.each([
    ['decoding', (_: string, signal: AbortSignal) => listen(audioContext, wavFile(sound), {}, { signal })],
    [
      'converting',
      (_: string, signal: AbortSignal) => runFfmpeg(audioContext, converting(wavFile(sound), 'mp3'), { signal }),
    ],
    [
      'another program',
      (path: string, signal: AbortSignal) => runProgram(path, converting(wavFile(sound), 'mp3'), { signal }),
    ],
  ])('ends a silent child process: %s', async (_, start) => {
    const [program, note] = [join(folder, 'ffmpeg'), join(folder, 'pid')];
    writeFileSync(program, `#!/bin/sh\necho $$ > "${note}.new"\nmv "${note}.new" "${note}"\nexec sleep 100\n`);
    chmodSync(program, 0o755);
    vi.stubEnv('CHARD_FFMPEG', program);
    const stop = new AbortController();
    const running = start(program, stop.signal);
    await expect.poll(() => existsSync(note), { timeout: 60_000 }).toBe(true);
    stop.abort();
    await expect(running).rejects.toMatchObject({ name: 'AbortError' });
    await expect.poll(() => isAlive(Number(readFileSync(note, 'utf8'))), { timeout: 60_000 }).toBe(false);
  });
});

it('gives up work that has been silent for a minute, counted from its first sign of life', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const { signal, beat, stop } = createWatchdog();
  for (const seconds of [600, 59, 59]) {
    vi.advanceTimersByTime(seconds * 1000);
    beat();
  }
  expect(signal.aborted).toBe(false);
  vi.advanceTimersByTime(60_000);
  expect(signal.reason).toMatchObject({ code: 'audio-stalled' });
  stop();
});
