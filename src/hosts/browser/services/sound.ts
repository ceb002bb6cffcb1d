import { listen } from '../../../audio/listen.js';
import { integratedLoudness, loudnessCurve, loudnessRange } from '../../../audio/loudness.js';
import type { SoundPicture } from '../../../audio/picture-meter.js';
import { msg, type Message } from '../../../i18n/message.js';
import { ChardError } from '../../../util/errors.js';
import { foregroundAudio } from '../foreground-audio.js';
import type { Workspace } from '../types.js';

export interface Sound extends SoundPicture {
  channels: number;
  /** In LUFS and LU. Silence and very short clips have none. */
  loudness?: number;
  range?: number;
  /** In LUFS, at even steps from start to end. */
  curve: Float32Array;
  /** 1 is full scale. */
  truePeak: number;
  damage?: Message;
}

export interface SoundService {
  /** Decodes the whole track, and stores nothing. It cancels the look before it. */
  look(id: number): Promise<Sound>;
  cancel(): void;
}

export default function soundService(workspace: Workspace): SoundService {
  const { library, host } = workspace.session;
  const withAudio = foregroundAudio(workspace);
  let looking = new AbortController();
  return {
    cancel: () => looking.abort(),
    async look(id) {
      looking.abort();
      const { signal } = (looking = new AbortController());
      const item = library.item(id);
      if (!item) throw new ChardError(msg('gone', 'That track is no longer in the library.'));
      const length = Number(item.get('length')) || undefined;
      const file = await host.files.open(item.path);
      const wanted = { picture: {}, damage: {}, loudness: { truePeak: true } };
      const { problem, decoded, results } = await withAudio((audio) => listen(audio, file, wanted, { signal, length }));
      if (problem) throw new ChardError(problem);
      const { steps, truePeak } = results.loudness!;
      return {
        ...results.picture!,
        channels: decoded.channels,
        loudness: integratedLoudness([{ steps }]),
        range: loudnessRange(steps),
        curve: loudnessCurve(steps),
        truePeak,
        damage: results.damage?.find(({ level }) => level === 'error')?.reason,
      };
    },
  };
}
