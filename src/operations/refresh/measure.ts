import { knownTracks, type KnownTrack } from '../../library/file-state.js';
import { msg } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';
import { mapAhead } from '../../util/map-ahead.js';
import type { Watch } from '../../util/progress.js';
import type { OperationContext } from '../context.js';
import { READS_AHEAD } from './read-tracks.js';
import type { FileProblem } from './walk.js';

/** The size of the tracks' files as they are now, and those that could not be measured. */
export async function measureFiles(
  { library, host }: OperationContext,
  ids: ArrayLike<number>,
  watch: Watch = {},
): Promise<{ bytes: number; problems: FileProblem[] }> {
  const sizeOf = ({ path }: KnownTrack): Promise<number | FileProblem> =>
    host.files.stat(path).then(
      (found) => found?.size ?? { path, ...msg('missing', 'it is missing') },
      (cause: unknown) => ({ path, ...reasonOf(cause) }),
    );
  const problems: FileProblem[] = [];
  let [bytes, done] = [0, 0];
  for await (const size of mapAhead(knownTracks(library, ids), READS_AHEAD, sizeOf)) {
    await watch.checkpoint?.();
    watch.signal?.throwIfAborted();
    if (typeof size === 'number') bytes += size;
    else problems.push(size);
    watch.onProgress?.({ done: ++done, total: ids.length });
  }
  return { bytes, problems };
}
