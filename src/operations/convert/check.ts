import { listen } from '../../audio/listen.js';
import { isLossless } from '../../audio/lossless.js';
import type { AudioContext, AudioWatch } from '../../audio/types.js';
import { msg, toMessage, type Message } from '../../i18n/message.js';
import { inspect } from '../../tags/index.js';
import type { Inspection } from '../../tags/types.js';
import { ChardError } from '../../util/errors.js';
import { judge } from '../audio/check-damage.js';
import { isTooDeepFor } from './formats.js';

export interface Original {
  file: File;
  found: Inspection;
}

export interface Checking extends AudioWatch {
  /** The source goes once it is converted, so it must be without a fault. */
  takesOriginal?: boolean;
  /** And it goes to the trash, so that the new file is all that is left of it. */
  discardsOriginal?: boolean;
  warn(reason: Message): void;
}

/** In seconds. Encoders drop or pad up to a few frames, which are long at low rates. */
const slackAt = (rate: number): number => 0.05 + 4096 / Math.min(rate || 44_100, 44_100);

const round = (seconds: number): number => Math.round(seconds * 100) / 100;

export const damaged = (reason: Message): ChardError =>
  new ChardError(msg('source-damaged', 'It is damaged, so it is not converted: {reason}', { reason }));

/** Decodes a source that is in doubt, and gives its true length. */
export async function refuseDamaged(
  context: AudioContext,
  { file, found }: Original,
  checking: Checking,
): Promise<number> {
  const { signal, compute, takesOriginal, warn } = checking;
  const length = Number(found.tags.length);
  const heard = await listen(context, file, { damage: {} }, { signal, compute, length });
  const { faults, problem } = judge(heard);
  if (problem) throw new ChardError(problem);
  const errors = faults.filter(({ level }) => level === 'error').map(({ reason }) => reason);
  const { seconds = 0, errorCount = 0, rate = 0 } = heard.decoded ?? {};
  if (!errors[0]) return seconds;
  // Many old MP3s lack a part of their last frame, and play well.
  const lacksLastFrame =
    !isLossless(found.tags) && errors[0].code === 'cut-short' && errorCount <= 1 && length - seconds <= slackAt(rate);
  if (takesOriginal || !lacksLastFrame) throw damaged(errors[0]);
  warn(errors[0]);
  return seconds;
}

export const tooDeep = (format: unknown, bits: unknown): Message =>
  msg('too-deep', '{format} holds 24 of its {bits} bits, so it is left as it is.', {
    format: String(format),
    bits: Number(bits),
  });

/** Whoever chooses a lossless format counts on losing nothing. */
async function checkDepth(
  source: Inspection['tags'],
  output: Blob,
  { discardsOriginal, warn }: Checking,
): Promise<void> {
  const bits = Number(source.bitdepth);
  const made = bits > 24 ? (await inspect(output).catch(() => undefined))?.tags : undefined;
  if (!made || !isTooDeepFor(made.format, source) || Number(made.bitdepth) !== 24) return;
  if (discardsOriginal) throw new ChardError(tooDeep(made.format, bits));
  warn(msg('depth-reduced', 'The new file holds 24 of its {bits} bits, and nothing above full scale.', { bits }));
}

/**
 * Decodes all of `output`, and throws unless it is sound and has the source's length. A source that stays is decoded
 * once more only when something is amiss: its header may hold a mere estimate.
 */
export async function checkOutput(
  context: AudioContext,
  source: Original,
  output: Blob,
  { isDoubtful, mayBeLonger }: { isDoubtful: boolean; mayBeLonger: boolean },
  checking: Checking,
): Promise<void> {
  const { tags } = source.found;
  const { signal, compute, takesOriginal } = checking;
  const { problem, decoded } = await listen(context, output, {}, { signal, compute });
  const slack = slackAt(Math.min(decoded?.rate ?? 0, Number(tags.samplerate)));
  const fits = (expected: number): boolean => {
    const surplus = (decoded?.seconds ?? 0) - expected;
    return surplus >= -Math.min(slack, expected / 2) && (mayBeLonger || surplus <= slack);
  };
  const declared = Number(tags.length);
  const isPlain = !takesOriginal && !isDoubtful && !('warnings' in source.found) && declared > 0 && fits(declared);
  const expected = isPlain ? declared : await refuseDamaged(context, source, checking);
  if (problem || decoded.errorCount > 0) {
    const reason = problem ?? toMessage(decoded.errors[0] ?? '');
    throw new ChardError(
      msg('output-damaged', 'The converted file does not decode, and was dropped: {reason}', { reason }),
    );
  }
  if (fits(expected)) return checkDepth(tags, output, checking);
  throw new ChardError(
    msg('output-length', 'The converted file lasts {made} seconds in place of {expected}, and was dropped.', {
      made: round(decoded.seconds),
      expected: round(expected),
    }),
  );
}
