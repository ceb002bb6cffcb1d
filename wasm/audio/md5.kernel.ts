// MD5 (RFC 1321) of audio as FLAC signs it: interleaved little-endian integers, in whole bytes.
import { floats } from './floats';

const MOST_SAMPLES = 65536;

const input = floats(MOST_SAMPLES);
/** Bytes that wait for their block to fill, then the new ones. */
const bytes = floats(MOST_SAMPLES + 64);
const state = floats(4);
let waiting: usize = 0;
let total: u64 = 0;
store<v128>(state, i32x4(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476));

export function inputAddress(): usize {
  return input;
}

// In each step the terms that are known early are added first, which keeps the chain of dependent operations short.
class Step {
  @inline
  static f(a: u32, b: u32, c: u32, d: u32, word: u32, shift: u32): u32 {
    return b + rotl<u32>(a + word + (d ^ (b & (c ^ d))), shift);
  }

  @inline
  static g(a: u32, b: u32, c: u32, d: u32, word: u32, shift: u32): u32 {
    return b + rotl<u32>(a + word + (c & ~d) + (b & d), shift);
  }

  @inline
  static h(a: u32, b: u32, c: u32, d: u32, word: u32, shift: u32): u32 {
    return b + rotl<u32>(a + word + (c ^ d ^ b), shift);
  }

  @inline
  static i(a: u32, b: u32, c: u32, d: u32, word: u32, shift: u32): u32 {
    return b + rotl<u32>(a + word + (c ^ (b | ~d)), shift);
  }
}

function hashBlocks(from: usize, end: usize): void {
  let a = load<u32>(state, 0);
  let b = load<u32>(state, 4);
  let c = load<u32>(state, 8);
  let d = load<u32>(state, 12);
  for (let at = from; at < end; at += 64) {
    const a0 = a;
    const b0 = b;
    const c0 = c;
    const d0 = d;
    a = Step.f(a, b, c, d, load<u32>(at, 0) + 0xd76aa478, 7);
    d = Step.f(d, a, b, c, load<u32>(at, 4) + 0xe8c7b756, 12);
    c = Step.f(c, d, a, b, load<u32>(at, 8) + 0x242070db, 17);
    b = Step.f(b, c, d, a, load<u32>(at, 12) + 0xc1bdceee, 22);
    a = Step.f(a, b, c, d, load<u32>(at, 16) + 0xf57c0faf, 7);
    d = Step.f(d, a, b, c, load<u32>(at, 20) + 0x4787c62a, 12);
    c = Step.f(c, d, a, b, load<u32>(at, 24) + 0xa8304613, 17);
    b = Step.f(b, c, d, a, load<u32>(at, 28) + 0xfd469501, 22);
    a = Step.f(a, b, c, d, load<u32>(at, 32) + 0x698098d8, 7);
    d = Step.f(d, a, b, c, load<u32>(at, 36) + 0x8b44f7af, 12);
    c = Step.f(c, d, a, b, load<u32>(at, 40) + 0xffff5bb1, 17);
    b = Step.f(b, c, d, a, load<u32>(at, 44) + 0x895cd7be, 22);
    a = Step.f(a, b, c, d, load<u32>(at, 48) + 0x6b901122, 7);
    d = Step.f(d, a, b, c, load<u32>(at, 52) + 0xfd987193, 12);
    c = Step.f(c, d, a, b, load<u32>(at, 56) + 0xa679438e, 17);
    b = Step.f(b, c, d, a, load<u32>(at, 60) + 0x49b40821, 22);
    a = Step.g(a, b, c, d, load<u32>(at, 4) + 0xf61e2562, 5);
    d = Step.g(d, a, b, c, load<u32>(at, 24) + 0xc040b340, 9);
    c = Step.g(c, d, a, b, load<u32>(at, 44) + 0x265e5a51, 14);
    b = Step.g(b, c, d, a, load<u32>(at, 0) + 0xe9b6c7aa, 20);
    a = Step.g(a, b, c, d, load<u32>(at, 20) + 0xd62f105d, 5);
    d = Step.g(d, a, b, c, load<u32>(at, 40) + 0x02441453, 9);
    c = Step.g(c, d, a, b, load<u32>(at, 60) + 0xd8a1e681, 14);
    b = Step.g(b, c, d, a, load<u32>(at, 16) + 0xe7d3fbc8, 20);
    a = Step.g(a, b, c, d, load<u32>(at, 36) + 0x21e1cde6, 5);
    d = Step.g(d, a, b, c, load<u32>(at, 56) + 0xc33707d6, 9);
    c = Step.g(c, d, a, b, load<u32>(at, 12) + 0xf4d50d87, 14);
    b = Step.g(b, c, d, a, load<u32>(at, 32) + 0x455a14ed, 20);
    a = Step.g(a, b, c, d, load<u32>(at, 52) + 0xa9e3e905, 5);
    d = Step.g(d, a, b, c, load<u32>(at, 8) + 0xfcefa3f8, 9);
    c = Step.g(c, d, a, b, load<u32>(at, 28) + 0x676f02d9, 14);
    b = Step.g(b, c, d, a, load<u32>(at, 48) + 0x8d2a4c8a, 20);
    a = Step.h(a, b, c, d, load<u32>(at, 20) + 0xfffa3942, 4);
    d = Step.h(d, a, b, c, load<u32>(at, 32) + 0x8771f681, 11);
    c = Step.h(c, d, a, b, load<u32>(at, 44) + 0x6d9d6122, 16);
    b = Step.h(b, c, d, a, load<u32>(at, 56) + 0xfde5380c, 23);
    a = Step.h(a, b, c, d, load<u32>(at, 4) + 0xa4beea44, 4);
    d = Step.h(d, a, b, c, load<u32>(at, 16) + 0x4bdecfa9, 11);
    c = Step.h(c, d, a, b, load<u32>(at, 28) + 0xf6bb4b60, 16);
    b = Step.h(b, c, d, a, load<u32>(at, 40) + 0xbebfbc70, 23);
    a = Step.h(a, b, c, d, load<u32>(at, 52) + 0x289b7ec6, 4);
    d = Step.h(d, a, b, c, load<u32>(at, 0) + 0xeaa127fa, 11);
    c = Step.h(c, d, a, b, load<u32>(at, 12) + 0xd4ef3085, 16);
    b = Step.h(b, c, d, a, load<u32>(at, 24) + 0x04881d05, 23);
    a = Step.h(a, b, c, d, load<u32>(at, 36) + 0xd9d4d039, 4);
    d = Step.h(d, a, b, c, load<u32>(at, 48) + 0xe6db99e5, 11);
    c = Step.h(c, d, a, b, load<u32>(at, 60) + 0x1fa27cf8, 16);
    b = Step.h(b, c, d, a, load<u32>(at, 8) + 0xc4ac5665, 23);
    a = Step.i(a, b, c, d, load<u32>(at, 0) + 0xf4292244, 6);
    d = Step.i(d, a, b, c, load<u32>(at, 28) + 0x432aff97, 10);
    c = Step.i(c, d, a, b, load<u32>(at, 56) + 0xab9423a7, 15);
    b = Step.i(b, c, d, a, load<u32>(at, 20) + 0xfc93a039, 21);
    a = Step.i(a, b, c, d, load<u32>(at, 48) + 0x655b59c3, 6);
    d = Step.i(d, a, b, c, load<u32>(at, 12) + 0x8f0ccc92, 10);
    c = Step.i(c, d, a, b, load<u32>(at, 40) + 0xffeff47d, 15);
    b = Step.i(b, c, d, a, load<u32>(at, 4) + 0x85845dd1, 21);
    a = Step.i(a, b, c, d, load<u32>(at, 32) + 0x6fa87e4f, 6);
    d = Step.i(d, a, b, c, load<u32>(at, 60) + 0xfe2ce6e0, 10);
    c = Step.i(c, d, a, b, load<u32>(at, 24) + 0xa3014314, 15);
    b = Step.i(b, c, d, a, load<u32>(at, 52) + 0x4e0811a1, 21);
    a = Step.i(a, b, c, d, load<u32>(at, 16) + 0xf7537e82, 6);
    d = Step.i(d, a, b, c, load<u32>(at, 44) + 0xbd3af235, 10);
    c = Step.i(c, d, a, b, load<u32>(at, 8) + 0x2ad7d2bb, 15);
    b = Step.i(b, c, d, a, load<u32>(at, 36) + 0xeb86d391, 21);
    a += a0;
    b += b0;
    c += c0;
    d += d0;
  }
  store<u32>(state, a, 0);
  store<u32>(state, b, 4);
  store<u32>(state, c, 8);
  store<u32>(state, d, 12);
}

/** Hashes `count` floats of the input, as integers of `bits` bits: 24 at most, which floats hold exactly. */
export function feed(count: i32, bits: i32): void {
  const width = <usize>((bits + 7) >> 3);
  const scale = f32x4.splat(<f32>(1 << (bits - 1)));
  // Adding 1.5 * 2^23 leaves a small integer in the low bits of the sum. It is quicker than a conversion.
  const magic = f32x4.splat(12582912);
  const end = input + ((<usize>count) << 2);
  let to = bytes + waiting;
  for (let at = input; at < end; at += 16, to += width << 2) {
    const scaled = f32x4.mul(v128.load(at), scale);
    if (width == 3) {
      const whole = i32x4.trunc_sat_f32x4_s(scaled);
      v128.store(to, i8x16.shuffle(whole, whole, 0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0));
    } else {
      const sum = f32x4.add(scaled, magic);
      if (width == 2) v128.store(to, i8x16.shuffle(sum, sum, 0, 1, 4, 5, 8, 9, 12, 13, 0, 0, 0, 0, 0, 0, 0, 0));
      else v128.store(to, i8x16.shuffle(sum, sum, 0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));
    }
  }
  const added = <usize>count * width;
  const blocks = (waiting + added) & ~63;
  hashBlocks(bytes, bytes + blocks);
  total += added;
  waiting += added - blocks;
  memory.copy(bytes, bytes + blocks, waiting);
}

/** Gives the address of the digest's 16 bytes. */
export function finish(): usize {
  const end = bytes + (waiting < 56 ? 64 : 128);
  memory.fill(bytes + waiting, 0, 128);
  store<u8>(bytes + waiting, 0x80);
  store<u64>(end - 8, total << 3);
  hashBlocks(bytes, end);
  return state;
}
