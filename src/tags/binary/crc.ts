const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte << 24;
  for (let bit = 0; bit < 8; bit++) value = value < 0 ? (value << 1) ^ 0x04c11db7 : value << 1;
  return value;
});

/** Ogg's CRC-32 (RFC 3533, section 6), carried on from `seed`. */
export function crc(bytes: Uint8Array, seed = 0): number {
  let value = seed | 0;
  for (let at = 0; at < bytes.length; at++) value = (value << 8) ^ TABLE[(value >>> 24) ^ bytes[at]!]!;
  return value >>> 0;
}
