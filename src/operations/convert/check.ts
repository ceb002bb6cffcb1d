import { listen } from '../../audio/listen.js';
import type { AudioContext, AudioWatch } from '../../audio/types.js';
import { msg, toMessage, type Message } from '../../i18n/message.js';
import type { Inspection } from '../../tags/types.js';
import { ChardError } from '../../util/errors.js';

export interface Original {
  file: File;
  found: Inspection;
}

/** In seconds. Encoders drop or pad up to a few frames, which are long at low rates. */
const slackAt = (rate: number): number => 0.05 + 4096 / Math.min(rate || 44_100, 44_100);

const round = (seconds: number): number => Math.round(seconds * 100) / 100;

const damaged = (reason: Message): ChardError =>
  new ChardError(msg('source-damaged', 'It is damaged: {reason}', { reason }));

/** Decodes a source that is in doubt, and gives its true length. */
export async function refuseDamaged(
  context: AudioContext,
  { file, found }: Original,
  watch: AudioWatch,
): Promise<number> {
  const length = Number(found.tags.length);
  const { problem, decoded } = await listen(context, file, {}, { ...watch, length });
  if (problem) throw damaged(problem);
  if (decoded.errorCount > 0) throw damaged(toMessage(decoded.errors[0] ?? ''));
  return decoded.seconds;
}

/**
 * Decodes all of `output`, and throws unless it is sound and has the source's length. The source is decoded once more
 * only when something is amiss: its header may hold a mere estimate.
 */
export async function checkOutput(
  context: AudioContext,
  source: Original,
  output: Blob,
  { isDoubtful, mayBeLonger }: { isDoubtful: boolean; mayBeLonger: boolean },
  watch: AudioWatch,
): Promise<void> {
  const { tags } = source.found;
  const { problem, decoded } = await listen(context, output, {}, watch);
  const slack = slackAt(Math.min(decoded?.rate ?? 0, Number(tags.samplerate)));
  const fits = (expected: number): boolean => {
    const surplus = (decoded?.seconds ?? 0) - expected;
    return surplus >= -Math.min(slack, expected / 2) && (mayBeLonger || surplus <= slack);
  };
  const declared = Number(tags.length);
  const isPlain = !isDoubtful && !('warnings' in source.found) && declared > 0 && fits(declared);
  const expected = isPlain ? declared : await refuseDamaged(context, source, watch);
  if (problem || decoded.errorCount > 0) {
    const reason = problem ?? toMessage(decoded.errors[0] ?? '');
    throw new ChardError(
      msg('output-damaged', 'The converted file does not decode, and was dropped: {reason}', { reason }),
    );
  }
  if (fits(expected)) return;
  throw new ChardError(
    msg('output-length', 'The converted file lasts {made} seconds in place of {expected}, and was dropped.', {
      made: round(decoded.seconds),
      expected: round(expected),
    }),
  );
}
