import type { HeardTrack } from '../../api/audio.js';
import { msg, type Message } from '../../api/index.js';

/** The share of its declared length, and the seconds, that a file may lack: encoders pad, and headers round. */
const SLACK = { share: 0.01, seconds: 0.3 };

/** Why what was decoded is not the track, so that its loudness would be wrong. */
export function whyUnmeasurable({ values, decoded, results: { loudness } }: HeardTrack): Message | undefined {
  if (!decoded || !loudness) return undefined;
  if (!Number.isFinite(loudness.truePeak) || !loudness.steps.every(Number.isFinite))
    return msg('gain-not-numbers', 'It gets no gain, as some of its samples are not numbers.');
  const declared = Number(values.length) || 0;
  const isMp3 = values.format === 'MP3';
  // Without a header that names its mode, an MP3's length is a guess from its first frames.
  const isGuess = isMp3 && !values.bitrate_mode;
  if (!isGuess && declared - decoded.seconds > Math.max(SLACK.seconds, declared * SLACK.share)) {
    return msg(
      'gain-cut-short',
      'It gets no gain, as only {seconds, number, ::.0} of its {declared, number, ::.0} seconds can be decoded.',
      { seconds: decoded.seconds, declared },
    );
  }
  // Many a sound MP3 has a stray tag or half a frame at one end, and a bad frame is left out or silent.
  if (decoded.errorCount <= (isMp3 ? 4 : 0)) return undefined;
  return msg('gain-damaged', 'It gets no gain, as it is damaged: {error}', { error: decoded.errors[0] ?? '' });
}
