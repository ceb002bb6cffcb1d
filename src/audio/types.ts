import type { Message } from '../i18n/message.js';
import type { RunTask } from '../jobs/types.js';
import type { Progress } from '../util/progress.js';

/** The most frames that a listener is handed at once. A frame is one sample of each channel. */
export const BLOCK_FRAMES = 8192;

export interface SoundFormat {
  rate: number;
  channels: number;
  /** Which speakers the channels are for, as the bits of a WAV file's channel mask. 0 when that is unknown. */
  speakers: number;
}

/** How a decoding pass went. */
export interface Decoded extends SoundFormat {
  frames: number;
  seconds: number;
  /** FFmpeg's first complaints about the audio. It decodes on after most. */
  errors: string[];
  errorCount: number;
  /** False when the pass stopped early, since every listener had heard enough. */
  whole: boolean;
}

export interface Listener<Result> {
  /** Interleaved samples, 1 at full scale. They are valid only during the call. `true` says that it has heard enough. */
  hear(samples: Float32Array): boolean | void;
  /** Gives plain data. */
  finish(decoded: Decoded): Result | Promise<Result>;
}

/** A file's bytes, on the thread that decodes it. */
export interface ByteSource {
  readonly size: number;
  /** Gives the count of bytes read, which is 0 outside the file. */
  read(into: Uint8Array, position: number): number;
}

/**
 * The default export of `analysers/NAME.ts`. It is called on a pool thread, once for each file, and may wait for what
 * it needs. The function that it gives cannot wait, as it is called from within FFmpeg.
 */
export type Analyser<Options, Result> = (
  options: Options,
  file: ByteSource,
) => Promise<(format: SoundFormat) => Listener<Result>>;

/** By name. Each analyser's file adds its own member, with `declare module`. */
export interface Analysers {
  /** The samples themselves, interleaved. For short stretches. */
  samples: { options: object; result: Float32Array };
}

/** The analysers to run, each with its options. */
export type Wanted = { [Name in keyof Analysers]?: Analysers[Name]['options'] };
export type Results = { [Name in keyof Analysers]?: Analysers[Name]['result'] };

/** What came of one file. A `problem` says why it could not be decoded. */
export type Heard =
  | { problem?: undefined; decoded: Decoded; results: Results }
  | { problem: Message; decoded?: undefined; results: Results };

/** A part of a file, or another form of it. By default all of it is decoded, as it is. */
export interface Excerpt {
  /** In seconds. */
  from?: number;
  seconds?: number;
  rate?: number;
  channels?: number;
}

export interface AudioWatch {
  signal?: AbortSignal;
  /** A job's own, so that its pause holds. */
  compute?: RunTask;
  /** Hears of the download of FFmpeg, on first use in the app. */
  onLoading?: (progress: Progress) => void;
}

export interface ListenOptions extends Excerpt, AudioWatch {
  /** The length that the file declares, in seconds. One that plays far longer is given up as endless. */
  length?: number;
}

/** An `OperationContext` is one. */
export interface AudioContext {
  readonly host: { readonly ffmpegUrl?: string };
  readonly jobs: { readonly compute: RunTask };
}

export interface RunRequest {
  /** The words after the program's name, given the names that it knows the two files by. */
  words: (source: string, dest: string) => readonly string[];
  input: Blob;
  /** Without a dot. FFmpeg chooses its output format by it. */
  outputExtension: string;
  /** FFmpeg's demuxers that may read the input, with commas between. By default those of audio. */
  inputFormats?: string;
  /** Under Node: the folder for temporary files, in place of the system's. */
  tmpdir?: string;
  /** A program that writes more is stopped as endless. 16 GB by default. */
  maxBytes?: number;
}

export interface RunResult {
  /** The exit status. */
  status: number;
  /** The last lines that it printed. */
  log: string[];
  /** Absent when it wrote none. It is a temporary file, and can be read until `dispose`. */
  output?: Blob;
  dispose(): Promise<void>;
}
