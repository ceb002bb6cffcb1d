import type { Heard, ListenOptions, RunRequest, RunResult, Wanted } from '../../audio/types.js';
import type { ImportTask } from '../../importer/types.js';
import type { Analysed, AnalyseOptions, Analysis, AudioGroup, HeardTrack } from '../../operations/audio/types.js';
import type { Checked, DamageOptions, Judgement } from '../../operations/audio/check-damage.js';
import type { Fault } from '../../operations/audio/verdicts.js';
import type { Job } from './jobs.js';

export type { Checked, Fault, Judgement };
export type { Decoded, Heard, Results, Wanted } from '../../audio/types.js';
export type { Analysis, AudioGroup, AudioTrack, Findings, HeardTrack } from '../../operations/audio/types.js';

/** Decoding and analysing, by FFmpeg on the pool's threads. */
export interface PluginAudio {
  /** Decodes one file, or a part of it. A file that fails gives a `problem`. */
  listen(file: Blob, wanted: Wanted, options?: Omit<ListenOptions, 'compute'>): Promise<Heard>;
  /** Analyses tracks of the library within a job: one pass a file, on every core, committed in pieces. */
  analyse(job: Job, analyses: readonly Analysis[], options: AnalyseOptions): Promise<Analysed>;
  /**
   * During setup: runs an analysis on every import, in one pass with those of other plugins. Its fields go to the
   * task, so tags are left to the importer. The function that it gives hears a task sooner, such as before a look-up.
   */
  onImport(analysis: Analysis): (task: ImportTask) => Promise<AudioGroup<HeardTrack> | undefined>;
  /** Decodes tracks within a job, and remembers the damage that it finds, for Overview. */
  checkDamage(job: Job, ids: ArrayLike<number>, options?: DamageOptions): Promise<void>;
  /** What the `damage` analyser's result, or a failure to decode, says of a file. */
  judge(heard: Pick<HeardTrack, 'problem' | 'results'>): Promise<Judgement>;
  rememberFaults(tracks: readonly { id: number; faults: Fault[] }[]): Promise<void>;
  /** Runs a program on a file, with no shell. Only under Node. */
  runProgram(program: string, request: RunRequest, options?: { signal?: AbortSignal }): Promise<RunResult>;
}
