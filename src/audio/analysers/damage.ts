import { msg, type Message } from '../../i18n/message.js';
import { cutShort } from '../../tags/container.js';
import { layoutOf, type Layout } from '../layout.js';
import { startMd5 } from '../md5-kernel.js';
import { mpegGaps, type MpegGaps } from '../mpeg-gaps.js';
import type { Analyser, Decoded } from '../types.js';

/** An `error` is audio that is lost or wrong. After a `warning` it may well play as it should. */
export interface Fault {
  level: 'error' | 'warning';
  reason: Message;
}

declare module '../types.js' {
  interface Analysers {
    damage: { options: object; result: Fault[] };
  }
}

/** Their headers count every sample. */
const EXACT_LENGTH = new Set(['FLAC', 'ALAC', 'WAVE', 'AIFF', 'APE', 'WavPack', 'TTA']);
/** Encoders pad both ends by a few frames, and containers differ on whether that counts. */
const PADDING = { frames: 4608, seconds: 0.25 };

/** Encoders and taggers leave a few behind the audio. */
const STRAY_BYTES = 16_384;

const error = (reason: Message): Fault => ({ level: 'error', reason });
const rounded = (seconds: number): number => Math.round(seconds * 100) / 100;

function lengthFault({ format = '', seconds, flac }: Layout, decoded: Decoded): Fault | undefined {
  const declared = flac?.frames ? flac.frames / decoded.rate : seconds;
  if (!declared) return undefined;
  const slack = flac
    ? 0
    : format === 'MP3'
      ? PADDING.frames / decoded.rate
      : EXACT_LENGTH.has(format)
        ? 0.1
        : PADDING.seconds;
  if (Math.abs(decoded.seconds - declared) <= slack + 1e-6) return undefined;
  const reason = msg('wrong-length', 'it declares {declared, number} seconds of audio, and holds {found, number}', {
    declared: rounded(declared),
    found: rounded(decoded.seconds),
  });
  return { level: decoded.seconds < declared ? 'error' : 'warning', reason };
}

function decoderFault({ errors: [detail], errorCount, errors }: Decoded): Fault | undefined {
  if (detail === undefined) return undefined;
  const checksum = errors.find((line) => /\bCRC\b|checksum/i.test(line));
  if (checksum)
    return error(msg('checksum-failed', 'part of its audio fails its checksum ({detail})', { detail: checksum }));
  return error(
    msg('decoder-errors', 'the decoder met {count, plural, one {an error} other {# errors}} in it ({detail})', {
      count: errorCount,
      detail,
    }),
  );
}

/** An MP3 without an index declares no length, so its end is all that can show that some is missing. */
function endFault({ rest }: MpegGaps): Fault | undefined {
  if (rest < 0) return { level: 'warning', reason: msg('mpeg-end', 'it ends in the middle of a frame') };
  if (rest <= STRAY_BYTES) return undefined;
  return { level: 'warning', reason: msg('mpeg-end', 'its last {rest, number} bytes are no audio', { rest }) };
}

function gapFault({ gaps }: MpegGaps): Fault | undefined {
  if (gaps.length === 0) return undefined;
  return error(
    msg(
      'mpeg-gaps',
      'its frames are broken off {count, plural, one {once} other {# times}}, first at byte {at, number}',
      {
        count: gaps.length,
        at: gaps[0]!,
      },
    ),
  );
}

/** Holds what was decoded against what the file says of itself. */
const damage: Analyser<object, Fault[]> = async (_, file) => {
  const layout = await layoutOf(file);
  const { flac, mpeg, warnings } = layout;
  // All zeros is a signature that was never set.
  const md5 = flac?.md5.some(Boolean) && flac.bits <= 24 ? await startMd5(flac.bits) : undefined;
  return () => ({
    hear: (samples) => md5?.add(samples),
    finish(decoded) {
      const cuts = warnings
        .filter(({ code }) => code === 'cut-short')
        .map((reason): Fault => ({ level: reason.phrase === cutShort().phrase ? 'error' : 'warning', reason }));
      const frames = mpeg && mpegGaps(file, mpeg);
      const isAsSigned = !md5 || md5.digest().every((byte, i) => byte === flac!.md5[i]);
      return [
        ...cuts,
        decoderFault(decoded),
        frames && gapFault(frames),
        frames && cuts.length === 0 ? endFault(frames) : undefined,
        lengthFault(layout, decoded),
        isAsSigned ? undefined : error(msg('md5-mismatch', 'its audio does not match its MD5 signature')),
      ].filter((fault) => fault !== undefined);
    },
  });
};

export default damage;
