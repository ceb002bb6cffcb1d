import { inBlocks } from './in-blocks.js';
import { loadKernel } from './kernels.js';
import type { Listener, SoundFormat } from './types.js';

interface Kernel {
  memory: WebAssembly.Memory;
  start(channels: number, frames: number): number;
  measure(): number;
}

/** A track in at most `MOST_COLUMNS` columns of equal length, however long it is. */
export interface SoundPicture {
  seconds: number;
  rate: number;
  /** For each column. 1 is full scale. */
  peaks: Float32Array;
  rms: Float32Array;
  /** The bands of equal width, from 0 Hz to half the rate, in each column of `levels`. */
  bands: number;
  /** Column by column, from 0 for -120 dB or less to 255 for full scale. */
  levels: Uint8Array;
  /** In Hz: where the spectrum falls off a cliff, as a lossy encoder leaves it. */
  cutOff?: number;
}

const FRAMES = 2048;
const BANDS = FRAMES / 8;
const MOST_COLUMNS = 1024;
/** A column holds its peak, and then sums: of its mean squares, and of the power in each band. */
const COLUMN = 2 + BANDS;
const FLOOR = -120;

const decibels = (power: number): number => Math.max(FLOOR - 20, 10 * Math.log10(power));

function addColumn(to: Float32Array, from: Float32Array): void {
  to[0] = Math.max(to[0]!, from[0]!);
  for (let n = 1; n < COLUMN; n++) to[n]! += from[n]!;
}

export async function pictureListener(): Promise<(format: SoundFormat) => Listener<SoundPicture>> {
  const kernel = await loadKernel<Kernel>(new URL('../../dist/wasm/picture.kernel.wasm', import.meta.url));
  return (format) => listenWith(kernel, format);
}

function listenWith(kernel: Kernel, { rate, channels }: SoundFormat): Listener<SoundPicture> {
  const address = kernel.start(channels, FRAMES);
  const input = new Float32Array(kernel.memory.buffer, address, FRAMES * channels);
  let columns: Float32Array[] = [];
  let [measured, perColumn] = [0, 1];

  function measure(): void {
    if (measured === MOST_COLUMNS * perColumn) {
      for (let n = 0; n < MOST_COLUMNS; n += 2) addColumn(columns[n]!, columns[n + 1]!);
      columns = columns.filter((_, n) => n % 2 === 0);
      perColumn *= 2;
    }
    const column = (columns[Math.floor(measured++ / perColumn)] ??= new Float32Array(COLUMN));
    addColumn(column, new Float32Array(kernel.memory.buffer, kernel.measure(), COLUMN));
  }

  const blocks = inBlocks(input, measure);
  return {
    hear: blocks.hear,
    finish() {
      const seconds = (measured * FRAMES + blocks.waiting() / channels) / rate;
      if (blocks.waiting() > 0) blocks.hear(new Float32Array(input.length - blocks.waiting()));
      const meanOf = (column: number, n: number): number =>
        columns[column]![n]! / Math.min(perColumn, measured - column * perColumn);
      const levels = Uint8ClampedArray.from({ length: columns.length * BANDS }, (_, n) => {
        return 255 * (1 - decibels(meanOf(Math.floor(n / BANDS), 2 + (n % BANDS))) / FLOOR);
      });
      return {
        seconds,
        rate,
        peaks: Float32Array.from(columns, (column) => column[0]!),
        rms: Float32Array.from(columns, (_, column) => Math.sqrt(meanOf(column, 1))),
        bands: BANDS,
        levels: new Uint8Array(levels.buffer),
        cutOff: cutOffOf(levels, rate),
      };
    },
  };
}

/** A cliff is a fall of this many dB within about 500 Hz, after which nothing comes back. */
const CLIFF = 20;
const LOWEST_CUT_OFF = 10_000;

function cutOffOf(levels: Uint8ClampedArray, rate: number): number | undefined {
  const columns = levels.length / BANDS;
  // A high percentile over time, so that neither a click nor a quiet passage decides.
  const usual = Array.from({ length: BANDS }, (_, band) => {
    const overTime = Uint8Array.from({ length: columns }, (_, column) => levels[column * BANDS + band]!).sort();
    return ((overTime[Math.floor(columns * 0.8)] ?? 0) * -FLOOR) / 255;
  });
  const width = rate / 2 / BANDS;
  const reach = Math.max(2, Math.round(500 / width));
  // The top 3% are left out: any converter's own filter falls there.
  for (let band = Math.floor(BANDS * 0.97) - reach; band * width >= LOWEST_CUT_OFF; band--) {
    const before = Math.min(...usual.slice(Math.max(0, band - 2 * reach), band + 1));
    if (before - Math.max(...usual.slice(band + reach)) < CLIFF) continue;
    return (band + 1) * width;
  }
  return undefined;
}
