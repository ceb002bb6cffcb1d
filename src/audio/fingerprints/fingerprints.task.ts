// The computing behind duplicates by sound and `chromasearch`, a batch at a time.
import type { Message } from '../../i18n/message.js';
import type { TaskTools } from '../../jobs/types.js';
import { reasonOf } from '../../util/errors.js';
import { likeness, soundOf, soundsTheSame, type Sound } from './compare.js';
import { likelyPairs, sketch, SKETCH_WORDS } from './sketch.js';
import { decodeFingerprint } from './text.js';

/** A fingerprint as it is stored, and the length of its track. */
export interface StoredPrint {
  text: Uint8Array;
  seconds: number;
}

export type PrintWork =
  | { step: 'sketch'; prints: StoredPrint[] }
  | { step: 'pair'; sketches: Int32Array }
  /** Two places among `prints` a pair. */
  | { step: 'compare'; prints: StoredPrint[]; pairs: number[] }
  | { step: 'score'; prints: StoredPrint[]; wanted: Int32Array };

export interface PrintResult {
  /** The sketches; the pairs; 1 for each pair that is the same; or the scores. */
  numbers: Int32Array | Float64Array;
  /** By place among `prints`. */
  unreadable: Map<number, Message>;
}

function run(work: PrintWork, tools: TaskTools): PrintResult {
  const unreadable = new Map<number, Message>();
  function read({ text, seconds }: StoredPrint, place: number): Sound {
    try {
      return soundOf(decodeFingerprint(text), seconds);
    } catch (cause) {
      unreadable.set(place, reasonOf(cause));
      return soundOf(new Int32Array(), seconds);
    }
  }

  let numbers: PrintResult['numbers'];
  if (work.step === 'sketch') {
    const all = (numbers = new Int32Array(work.prints.length * SKETCH_WORDS));
    work.prints.forEach((print, n) => {
      const sound = read(print, n);
      // Without its length, a track cannot be told from a longer edit.
      if (print.seconds > 0) sketch(sound, all.subarray(n * SKETCH_WORDS, (n + 1) * SKETCH_WORDS));
    });
  } else if (work.step === 'pair') {
    numbers = likelyPairs(work.sketches);
  } else if (work.step === 'compare') {
    const { pairs } = work;
    const sounds = work.prints.map(read);
    numbers = Int32Array.from({ length: pairs.length / 2 }, (_, n) =>
      Number(soundsTheSame(sounds[pairs[2 * n]!]!, sounds[pairs[2 * n + 1]!]!)),
    );
  } else {
    numbers = Float64Array.from(work.prints, (print, n) => likeness(work.wanted, read(print, n).items));
  }
  tools.transfer(numbers.buffer as ArrayBuffer);
  return { numbers, unreadable };
}

export default { name: 'fingerprints', run };
