import PQueue from 'p-queue';
import type { AudioWatch, Heard, Wanted } from '../../audio/types.js';
import type { FieldValue, Values } from '../../library/fields.js';
import type { FileSystem } from '../../platform/file-system.js';
import type { OperationContext } from '../context.js';
import { hearTrack, wantedOf } from './hear.js';
import type { Analysis, AudioGroup, HeardTrack } from './types.js';

/** As much of an import task as listening takes. */
export interface Incoming {
  readonly kind: 'album' | 'singleton';
  readonly files: Pick<FileSystem, 'open'>;
  readonly tracks: readonly { readonly path: string; readonly original: Values; values: Record<string, FieldValue> }[];
  readonly album: Record<string, FieldValue>;
}

/** By a track's `original`, which all copies of a task share. It goes when the import lets go of the track. */
const remembered = new WeakMap<Values, Promise<{ wanted: Wanted; heard: Heard }>>();

const covers = (had: Wanted, wanted: Wanted): boolean =>
  Object.entries(wanted).every(([name, how]) => JSON.stringify(had[name as keyof Wanted]) === JSON.stringify(how));

/**
 * Hears what `analysis` wants of a task. Whichever analysis asks first decodes for `all` of them, and the others find
 * their results waiting.
 */
export async function hearIncoming(
  context: OperationContext,
  task: Incoming,
  analysis: Analysis,
  all: readonly Analysis[],
  watch: AudioWatch,
): Promise<AudioGroup<HeardTrack> | undefined> {
  const tracks = task.tracks.map(({ path, values }) => ({ path, values }));
  const group = { tracks, album: task.kind === 'album' ? task.album : undefined };
  const own = tracks.map((track) => analysis.wants(track, group));
  if (!own.some(Boolean)) return undefined;
  const queue = new PQueue({ concurrency: (context.host.compute?.threads ?? 1) + 1 });

  const hearing = tracks.map(async (track, i): Promise<HeardTrack> => {
    if (!own[i]) return { ...track, results: {} };
    const { original } = task.tracks[i]!;
    const needed = own[i];
    const earlier = remembered.get(original)?.catch(() => undefined);
    const now = (async () => {
      const known = await earlier;
      if (known && (known.heard.problem || covers(known.wanted, needed))) return known;
      const wanted = known ? needed : { ...wantedOf(all, track, group), ...needed };
      const heard = await queue.add(() => hearTrack(context, task.files, track, wanted, watch));
      const results = { ...known?.heard.results, ...heard.results };
      return { wanted: { ...known?.wanted, ...wanted }, heard: { ...heard, results } };
    })();
    remembered.set(original, now);
    return { ...track, ...(await now).heard };
  });
  return { ...group, tracks: await Promise.all(hearing) };
}
