// Text in the engine is UTF-8, given as an address and a size.

export function hashBytes(text: usize, size: i32): u32 {
  let hash: u64 = size;
  const end = text + size;
  for (; text + 8 <= end; text += 8) hash = rotl<u64>((hash ^ load<u64>(text)) * 0x9e3779b97f4a7c15, 29);
  for (; text < end; text++) hash = rotl<u64>(hash, 8) ^ load<u8>(text);
  hash = (hash ^ (hash >> 32)) * 0x9e3779b97f4a7c15;
  return (hash >> 32) as u32;
}

/** Negative, zero or positive. UTF-8's bytes sort as its code points do. */
export function compareBytes(a: usize, aSize: i32, b: usize, bSize: i32): i32 {
  const size = min(aSize, bSize);
  let at = 0;
  while (at + 8 <= size && load<u64>(a + at) == load<u64>(b + at)) at += 8;
  for (; at < size; at++) {
    const difference = (load<u8>(a + at) as i32) - (load<u8>(b + at) as i32);
    if (difference) return difference;
  }
  return aSize - bSize;
}

export function sameBytes(a: usize, aSize: i32, b: usize, bSize: i32): bool {
  return aSize == bSize && compareBytes(a, aSize, b, bSize) == 0;
}

/** The address of the first `byte` from `text` on, or `end`. */
export function findByte(text: usize, end: usize, byte: u8): usize {
  const wanted = i8x16.splat(byte as i8);
  for (; text + 16 <= end; text += 16) {
    const hits = i8x16.bitmask(i8x16.eq(v128.load(text), wanted));
    if (hits) return text + ctz(hits);
  }
  while (text < end && load<u8>(text) != byte) text++;
  return text;
}

/** The address of the first copy of a needle that is not empty, or `end`. Tests both its ends, sixteen places a step. */
export function findBytes(text: usize, end: usize, needle: usize, size: i32): usize {
  const first = v128.load8_splat(needle);
  const last = v128.load8_splat(needle + size - 1);
  for (; text + size + 15 <= end; text += 16) {
    let hits = i8x16.bitmask(v128.and(i8x16.eq(v128.load(text), first), i8x16.eq(v128.load(text + size - 1), last)));
    for (; hits; hits &= hits - 1) {
      if (sameBytes(text + ctz(hits), size, needle, size)) return text + ctz(hits);
    }
  }
  for (; text + size <= end; text++) {
    if (sameBytes(text, size, needle, size)) return text;
  }
  return end;
}
