// Decodes FLAC frames (RFC 9639, section 9) of one or two channels and up to 24 bits. It repairs nothing: whatever is
// not a whole frame with the right checksum is refused, and left to FFmpeg.
import { at, floats } from './floats';

const INPUT_BYTES = 1 << 20;
const MOST_FRAMES = 65536;
const MOST_ORDER = 32;

const input = floats(INPUT_BYTES >> 2);
/** The input backwards, since WebAssembly has no big-endian load: the eight bytes from `n` on are at `top - n`. */
const top = floats((INPUT_BYTES >> 2) + 16) + INPUT_BYTES + 56;
/** Each channel has room in front, for the predictor's padding. */
const left = at(floats(MOST_FRAMES + MOST_ORDER), MOST_ORDER);
const right = at(floats(MOST_FRAMES + MOST_ORDER), MOST_ORDER);
const output = floats(2 * MOST_FRAMES + 4);
/** As 64-bit integers, for the oldest sample first. */
const weights = floats(2 * MOST_ORDER);
/** Table `n` is for a byte that `n` more follow. */
const crcTables = floats(4 * 256);

for (let i = 0; i < 4 * 256; i++) {
  let crc = (i & 255) << 8;
  for (let bit = 0; bit < 8 * ((i >> 8) + 1); bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x8005 : 0)) & 0xffff;
  store<i32>(at(crcTables, i), crc);
}

/** In bits. */
let position: u32 = 0;
let limit: u32 = 0;

export function inputAddress(): usize {
  return input;
}

export function outputAddress(): usize {
  return output;
}

/** Starts on the first `size` bytes of the input. */
export function begin(size: u32): void {
  for (let n: u32 = 0; n < size; n += 16) {
    const bytes = v128.load(input + n);
    v128.store(top - 8 - n, i8x16.shuffle(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
  }
  position = 0;
  limit = size << 3;
}

export function bytesRead(): u32 {
  return position >> 3;
}

/** The next 57 bits or more, at the top. */
function peek(bit: u32): u64 {
  return load<u64>(top - (bit >> 3)) << (bit & 7);
}

function unsigned(bits: u32): u32 {
  const value = (peek(position) >> 1) >> (63 - bits);
  position += bits;
  return <u32>value;
}

function signed(bits: u32): i32 {
  const value = bits ? (<i64>peek(position)) >> (64 - bits) : 0;
  position += bits;
  return <i32>value;
}

function unary(): u32 {
  let zeros: u32 = 0;
  while (position < limit && !unsigned(1)) zeros++;
  return zeros;
}

function readRice(to: usize, end: usize, bits: u32): void {
  let bit = position;
  for (; to < end; to += 4) {
    const word = peek(bit);
    const zeros = <u32>clz(word);
    let folded: u32;
    if (zeros + bits < 57) {
      // The closing 1 is read with the low bits, and stands for one of the zeros.
      folded = ((zeros - 1) << bits) + <u32>((word << zeros) >> (63 - bits));
      bit += zeros + bits + 1;
    } else {
      position = bit;
      folded = unary() << bits;
      folded |= unsigned(bits);
      bit = position;
    }
    store<u32>(to, (folded >> 1) ^ (0 - (folded & 1)));
  }
  position = bit;
}

function readResidual(samples: usize, count: i32, order: i32): bool {
  const method = unsigned(2);
  const partitionOrder = <i32>unsigned(4);
  const size = count >> partitionOrder;
  if (method > 1 || size << partitionOrder != count || size < order) return false;
  let to = at(samples, order);
  for (let end = at(samples, size); end <= at(samples, count) && position < limit; end = at(end, size)) {
    const bits = unsigned(4 + method);
    if (bits != (method ? 31 : 15)) readRice(to, end, bits);
    else for (const width = unsigned(5); to < end; to += 4) store<i32>(to, signed(width));
    to = end;
  }
  return true;
}

/** `weights` holds `taps` of them, a multiple of four. */
function predict(samples: usize, count: i32, order: i32, taps: i32, shift: i64): void {
  const reach = (<usize>taps) << 2;
  const first = weights;
  for (let to = at(samples, order), end = at(samples, count); to < end; to += 4) {
    let sum: i64 = 0;
    for (let past = to - reach, weight = first; past < to; past += 16, weight += 32) {
      sum += i64.load32_s(past) * load<i64>(weight) + i64.load32_s(past, 4) * load<i64>(weight, 8);
      sum += i64.load32_s(past, 8) * load<i64>(weight, 16);
      sum += i64.load32_s(past, 12) * load<i64>(weight, 24);
    }
    store<i32>(to, load<i32>(to) + <i32>(sum >> shift));
  }
}

function readPredicted(samples: usize, count: i32, bits: u32, order: i32, isFixed: bool): bool {
  if (order > count) return false;
  for (let i = 0; i < order; i++) store<i32>(at(samples, i), signed(bits));
  const precision = isFixed ? 0 : unsigned(4) + 1;
  const shift = isFixed ? 0 : signed(5);
  if (precision == 16 || shift < 0) return false;
  const taps = (order + 3) & ~3;
  memory.fill(weights, 0, taps << 3);
  // The fixed predictors are rows of Pascal's triangle, with alternating signs.
  for (let i = 0, fixed = order; i < order; i++, fixed = (-fixed * (order - i)) / (i + 1)) {
    store<i64>(weights + ((taps - 1 - i) << 3), isFixed ? fixed : signed(precision));
  }
  if (!readResidual(samples, count, order)) return false;
  predict(samples, count, order, taps, shift);
  return true;
}

function readSubframe(samples: usize, count: i32, depth: u32): bool {
  const kind = <i32>unsigned(7);
  const wasted = unsigned(1) ? unary() + 1 : 0;
  if (wasted >= depth) return false;
  const bits = depth - wasted;
  if (kind == 0) for (let i = 0, value = signed(bits); i < count; i++) store<i32>(at(samples, i), value);
  else if (kind == 1) for (let i = 0; i < count; i++) store<i32>(at(samples, i), signed(bits));
  else if (kind >= 8 && kind <= 12) {
    if (!readPredicted(samples, count, bits, kind - 8, true)) return false;
  } else if (kind < 32 || kind > 63 || !readPredicted(samples, count, bits, kind - 31, false)) return false;
  for (let i = 0; wasted && i < count; i += 4) v128.store(at(samples, i), i32x4.shl(v128.load(at(samples, i)), wasted));
  return position <= limit;
}

function crc16(from: usize, end: usize): u32 {
  const tables = crcTables;
  let crc: u32 = 0;
  for (; from + 4 <= end; from += 4) {
    const word = load<u32>(from);
    crc =
      load<u32>(at(tables, (word & 255) ^ (crc >> 8)), 3072) ^
      load<u32>(at(tables, ((word >> 8) ^ crc) & 255), 2048) ^
      (load<u32>(at(tables, (word >> 16) & 255), 1024) ^ load<u32>(at(tables, word >> 24)));
  }
  for (; from < end; from++) crc = ((crc << 8) & 0xffff) ^ load<u32>(at(tables, load<u8>(from) ^ (crc >> 8)));
  return crc;
}

/** `assignment` is 0 for mono, 1 for left and right, 8 for left and side, 9 for side and right, and 10 for mid and side. */
function interleave(count: i32, assignment: u32, depth: u32): void {
  const scale = f32x4.splat(1 / <f32>(1 << (depth - 1)));
  for (let i = 0; i < count; i += 4) {
    let a = v128.load(at(left, i));
    let b = v128.load(at(right, i));
    if (assignment == 9) a = i32x4.add(a, b);
    if (assignment == 10) a = i32x4.add(a, i32x4.sub(b, i32x4.shr_s(b, 1)));
    if (assignment == 8 || assignment == 10) b = i32x4.sub(a, b);
    a = f32x4.mul(f32x4.convert_i32x4_s(a), scale);
    b = f32x4.mul(f32x4.convert_i32x4_s(b), scale);
    if (assignment == 0) v128.store(at(output, i), a);
    else {
      v128.store(at(output, 2 * i), f32x4.shuffle(a, b, 0, 4, 1, 5));
      v128.store(at(output, 2 * i), f32x4.shuffle(a, b, 2, 6, 3, 7), 16);
    }
  }
}

const RATES = memory.data<u32>([0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000]);
const DEPTHS = memory.data<u8>([0, 8, 12, 0, 16, 20, 24, 32]);

/** Decodes the next frame to the output, as floats. Gives its count of samples a channel, or 0 if it is refused. */
export function decodeFrame(rate: u32, channels: u32, depth: u32): i32 {
  const start = position >> 3;
  if (unsigned(16) >> 1 != 0x7ffc) return 0;
  const sizeCode = <i32>unsigned(4);
  const rateCode = unsigned(4);
  const assignment = unsigned(4);
  const depthCode = unsigned(4) >> 1;
  // The frame's number is coded as UTF-8 is.
  position += 8 * max(1, <u32>clz(~peek(position)));
  let count = sizeCode == 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode;
  if (sizeCode == 6 || sizeCode == 7) count = unsigned(sizeCode == 6 ? 8 : 16) + 1;
  let ownRate = rateCode < 12 ? load<u32>(at(RATES, rateCode)) : unsigned(rateCode == 12 ? 8 : 16);
  ownRate *= rateCode == 12 ? 1000 : rateCode == 14 ? 10 : 1;
  // The header's own checksum: that of the frame covers it.
  position += 8;
  const ownChannels: u32 = assignment < 8 ? assignment + 1 : assignment <= 10 ? 2 : 0;
  if (sizeCode == 0 || ownChannels != channels || (rateCode && ownRate != rate)) return 0;
  if (depthCode && <u32>load<u8>(DEPTHS + depthCode) != depth) return 0;

  if (!readSubframe(left, count, depth + u32(assignment == 9))) return 0;
  if (channels == 2 && !readSubframe(right, count, depth + u32(assignment == 8 || assignment == 10))) return 0;
  position = ((position + 7) & ~7) + 16;
  if (position > limit || crc16(input + start, input + (position >> 3)) != 0) return 0;
  interleave(count, assignment, depth);
  return count;
}
