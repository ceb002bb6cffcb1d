// FLAC's frame headers: RFC 9639, section 9.1.

import { readBE } from '../binary/bytes.js';
import type { Source } from '../binary/source.js';

/** Several of the largest frames that encoders make. */
const TAIL = 256 * 1024;
const LONGEST_HEADER = 16;

/** For a frame's header, with 8 bits and 0x07, and for all of it, with 16 and 0x8005. */
export function flacCrc(bytes: Uint8Array, width: 8 | 16, polynomial: number): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte << (width - 8);
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc >> (width - 1) ? polynomial : 0)) & ((1 << width) - 1);
  }
  return crc;
}

/** The first sample of the frame that these bytes begin, if they begin one. */
function firstSample(header: Uint8Array, blockSize: number): number | undefined {
  if (header.length < 6 || readBE(header, 0, 2) >> 1 !== 0x7ffc) return undefined;
  // The number is coded as UTF-8 is.
  const ones = Math.clz32(~(header[4]! << 24));
  const end = 4 + Math.max(1, ones);
  const number = header.subarray(5, end).reduce((sum, byte) => sum * 64 + (byte & 63), header[4]! & (0x7f >> ones));
  const [sizeCode, rateCode] = [header[2]! >> 4, header[2]! & 15];
  const extra = (sizeCode === 6 ? 1 : sizeCode === 7 ? 2 : 0) + (rateCode === 12 ? 1 : rateCode > 12 ? 2 : 0);
  if (flacCrc(header.subarray(0, end + extra), 8, 0x07) !== header[end + extra]) return undefined;
  return header[1]! & 1 ? number : number * blockSize;
}

/** Whether the file's last frames stop short of the samples that it says it has. */
export async function isCutShort(
  source: Source,
  audioStart: number,
  blockSize: number,
  samples: number,
): Promise<boolean> {
  const tail = await source.tail(Math.min(TAIL, source.size - audioStart));
  const starts: number[] = [];
  for (let at = tail.indexOf(0xff); at >= 0; at = tail.indexOf(0xff, at + 1)) {
    const start = firstSample(tail.subarray(at, at + LONGEST_HEADER), blockSize);
    if (start !== undefined && start < samples) starts.push(start);
  }
  // A single header may be chance.
  return starts.length > 1 && starts.every((start) => start + blockSize < samples);
}
