import { listen } from '../../audio/listen.js';
import type { AudioContext, AudioWatch, Heard, Wanted } from '../../audio/types.js';
import type { FileSystem } from '../../platform/file-system.js';
import { reasonOf } from '../../util/errors.js';
import type { Progress, Watch } from '../../util/progress.js';
import type { Analysis, AudioGroup, AudioTrack } from './types.js';

/** All that the analyses want of a track, for one pass. */
export function wantedOf(analyses: readonly Analysis[], track: AudioTrack, group: AudioGroup): Wanted | undefined {
  const wishes = analyses.flatMap((analysis) => analysis.wants(track, group) ?? []);
  return wishes.length ? (Object.assign({}, ...wishes) as Wanted) : undefined;
}

export async function hearTrack(
  context: AudioContext,
  files: Pick<FileSystem, 'open'>,
  { path, values }: AudioTrack,
  wanted: Wanted,
  watch: AudioWatch,
): Promise<Heard> {
  let file: File;
  try {
    file = await files.open(path);
  } catch (cause) {
    return { problem: reasonOf(cause), results: {} };
  }
  return listen(context, file, wanted, { ...watch, length: Number(values.length) || undefined });
}

/** Shows the download of FFmpeg as a job's progress. */
export const showLoading =
  ({ onProgress }: Watch) =>
  ({ done, total }: Progress): void =>
    onProgress?.({ done, total, current: 'FFmpeg' });
