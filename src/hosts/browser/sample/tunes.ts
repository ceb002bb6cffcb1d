import { bigEndian, concat, littleEndian } from '../../../tags/binary/bytes.js';
import { toLatin1 } from '../../../tags/binary/text.js';
import { flacCrc } from '../../../tags/flac/frames.js';
import notesUrl from './notes.mp3?inline';
import { seededRandom } from './random.js';

/** The notes of notes.mp3, in semitones above 220 Hz. scripts/make-audio.js makes that file. */
const SCALE = [0, 3, 5, 7, 10, 12, 15, 17, 19, 22];
const RATE = 11025;
const NOTE_SAMPLES = 4096;

/** Two phrases that wander along the scale, played A A B A over and over. */
function compose(seed: string, fewestNotes: number): number[] {
  const random = seededRandom(seed);
  const phrase = (): number[] => {
    let step = Math.floor(random() * SCALE.length);
    return Array.from({ length: 8 }, () => (step = Math.abs(step + Math.floor(random() * 5) - 2) % SCALE.length));
  };
  const [a, b] = [phrase(), phrase()];
  const verse = [...a, ...a, ...b, ...a];
  return Array.from({ length: Math.floor(fewestNotes * (1 + random())) }, (_, n) => verse[n % verse.length]!);
}

/** One note as 16-bit samples. */
function pluck(step: number, littleEndian: boolean): Uint8Array {
  const samples = new DataView(new ArrayBuffer(2 * NOTE_SAMPLES));
  for (let n = 0; n < NOTE_SAMPLES; n++) {
    const phase = (2 * Math.PI * 220 * 2 ** (SCALE[step]! / 12) * n) / RATE;
    const loudness = Math.min(1, n / 60) * (1 - n / NOTE_SAMPLES) ** 2;
    samples.setInt16(2 * n, 9000 * loudness * (Math.sin(phase) + 0.3 * Math.sin(2 * phase)), littleEndian);
  }
  return new Uint8Array(samples.buffer);
}

export type TuneFormat = 'mp3' | 'flac' | 'wav';

/** Each makes a short untagged file that plays a tune of its own for each seed. */
export function createInstruments(): Record<TuneFormat, (seed: string) => Uint8Array> {
  const mp3Notes = toLatin1(atob(notesUrl.slice(notesUrl.indexOf(',') + 1)));
  const mp3NoteSize = mp3Notes.length / SCALE.length;
  const flacNotes = SCALE.map((_, step) => pluck(step, false));
  return {
    mp3: (seed) =>
      concat(compose(seed, 56).map((step) => mp3Notes.subarray(step * mp3NoteSize, (step + 1) * mp3NoteSize))),

    // A frame to a note, not compressed: RFC 9639, section 9.
    flac(seed) {
      const frames = compose(seed, 16).map((step, n) => {
        const header = Uint8Array.of(0xff, 0xf8, 0xc0, 0x08, n);
        const frame = concat([header, Uint8Array.of(flacCrc(header, 8, 0x07), 0x02), flacNotes[step]!]);
        return concat([frame, bigEndian(flacCrc(frame, 16, 0x8005), 2)]);
      });
      const blockSizes = [bigEndian(NOTE_SAMPLES, 2), bigEndian(NOTE_SAMPLES, 2), new Uint8Array(6)];
      const shape = [bigEndian((RATE << 12) | (15 << 4), 4), bigEndian(frames.length * NOTE_SAMPLES, 4)];
      return concat([toLatin1('fLaC\x80\0\0\x22'), ...blockSizes, ...shape, new Uint8Array(16), ...frames]);
    },

    wav(seed) {
      const data = concat(compose(seed, 12).map((step) => pluck(step, true)));
      const format = [16, 0x10001, RATE, 2 * RATE, 0x100002].map((word) => littleEndian(word, 4));
      const [formSize, dataSize] = [littleEndian(36 + data.length, 4), littleEndian(data.length, 4)];
      return concat([toLatin1('RIFF'), formSize, toLatin1('WAVEfmt '), ...format, toLatin1('data'), dataSize, data]);
    },
  };
}
