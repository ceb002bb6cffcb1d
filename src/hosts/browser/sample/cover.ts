import { zlibSync } from 'fflate';
import { bigEndian, concat } from '../../../tags/binary/bytes.js';
import { toLatin1 } from '../../../tags/binary/text.js';
import { seededRandom } from './random.js';

/** Says which of five inks a point takes. Both coordinates run from 0 to 1. */
type Design = (x: number, y: number) => number;

const PALETTES = [
  [0x1d3557, 0x457b9d, 0xa8dadc, 0xf1faee, 0xe63946],
  [0x264653, 0x2a9d8f, 0xe9c46a, 0xf4a261, 0xe76f51],
  [0x2b193d, 0x5d2e8c, 0xc5446e, 0xff9770, 0xffd670],
  [0x283618, 0x606c38, 0xdda15e, 0xfefae0, 0xbc6c25],
  [0x0b132b, 0x1c2541, 0x3a506b, 0x5bc0be, 0xf6f7eb],
  [0x3d405b, 0x81b29a, 0xf2cc8f, 0xf4f1de, 0xe07a5f],
  [0x590d22, 0xa4133c, 0xff758f, 0xfff0f3, 0xffb703],
];

/** Each takes two numbers from 0 to 1 that vary it. */
const DESIGNS: ((a: number, b: number) => Design)[] = [
  // Hills under a sun.
  (a, b) => (x, y) => {
    const hill = [0, 1, 2].find((n) => y > 0.82 - 0.14 * n + 0.06 * Math.sin(x * (5 + 2 * n) + 9 * a * (n + 1)));
    return hill ?? (Math.hypot(x - 0.25 - 0.5 * b, y - 0.28) < 0.15 ? 4 : 3);
  },
  // Ripples.
  (a, b) => (x, y) => Math.floor(Math.hypot(x - a, y - b) * 9) % 5,
  // Tiles of quarter circles.
  (a, b) => (x, y) => {
    const tile = Math.floor((Math.floor(x * 3) * 7 + Math.floor(y * 3) * 13 + 5) * (17 + 40 * a) + 9 * b);
    return (tile + (Math.hypot(((x * 3) % 1) - (tile & 1), ((y * 3) % 1) - ((tile >> 1) & 1)) < 1 ? 2 : 0)) % 5;
  },
  // Rays behind a disc.
  (a, b) => (x, y) => {
    const [dx, dy] = [x - 0.3 - 0.4 * a, y - 0.4 - 0.3 * b];
    return Math.hypot(dx, dy) < 0.2 ? 4 : Math.floor((Math.atan2(dy, dx) / Math.PI + 1) * 12) % 3;
  },
  // Waves.
  (a, b) => (x, y) => Math.floor(7 * (y + 1) + (0.4 + a) * y * Math.sin(x * (7 + 6 * b))) % 5,
];

function chunk(type: string, body: Uint8Array): Uint8Array[] {
  const named = concat([toLatin1(type), body]);
  let crc = ~0;
  for (const byte of named) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return [bigEndian(body.length, 4), named, bigEndian(~crc >>> 0, 4)];
}

/** An abstract square PNG. Covers with neighbouring numbers differ in both design and colours. */
export function drawCover(number: number, size: number): Uint8Array {
  const random = seededRandom(`cover ${number}`);
  const design = DESIGNS[number % DESIGNS.length]!(random(), random());
  const rows = new Uint8Array(size * (size + 1));
  for (let y = 0; y < size; y++)
    for (let x = 0; x < size; x++) rows[y * (size + 1) + 1 + x] = design(x / size, y / size);
  return concat([
    toLatin1('\x89PNG\r\n\x1a\n'),
    ...chunk('IHDR', concat([bigEndian(size, 4), bigEndian(size, 4), Uint8Array.of(8, 3, 0, 0, 0)])),
    ...chunk('PLTE', concat(PALETTES[number % PALETTES.length]!.map((colour) => bigEndian(colour, 3)))),
    ...chunk('IDAT', zlibSync(rows, { level: 3 })),
    ...chunk('IEND', new Uint8Array(0)),
  ]);
}
