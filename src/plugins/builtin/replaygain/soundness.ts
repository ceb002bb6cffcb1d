import type { HeardTrack } from '../../api/audio.js';
import { msg, type Message } from '../../api/index.js';

/** Many an old MP3 has a bad frame or two. Each is left out or silent, and lasts 26 ms. */
const MOST_BAD_FRAMES = 4;

/** What is wrong with a track. With `isSlight`, what was decoded still has the track's loudness. */
export function damageOf({ values, decoded, results }: HeardTrack): { reason: Message; isSlight: boolean } | undefined {
  const { loudness, damage = [] } = results;
  if (!decoded || !loudness) return undefined;
  if (!Number.isFinite(loudness.truePeak) || !loudness.steps.every(Number.isFinite))
    return { reason: msg('not-numbers', 'some of its samples are not numbers'), isSlight: false };
  const hasFewBadFrames =
    values.format === 'MP3' && decoded.errorCount <= MOST_BAD_FRAMES && decoded.seconds > 0.99 * Number(values.length);
  const errors = damage.filter(({ level }) => level === 'error').map(({ reason }) => reason);
  // A signature alone fails where every frame has passed its own checksum.
  const grave = errors.find(({ code }) => code !== 'md5-mismatch' && !hasFewBadFrames);
  const reason = grave ?? errors[0];
  return reason && { reason, isSlight: !grave };
}
