const CHUNK = 4 << 20;

/** Compares a piece at a time, so that large files cost little memory. */
export async function sameBytes(a: Blob, b: Blob): Promise<boolean> {
  if (a.size !== b.size) return false;
  for (let start = 0; start < a.size; start += CHUNK) {
    const read = async (blob: Blob): Promise<DataView> =>
      new DataView(await blob.slice(start, start + CHUNK).arrayBuffer());
    const [left, right] = await Promise.all([read(a), read(b)]);
    const length = left.byteLength;
    let at = 0;
    for (; at + 4 <= length; at += 4) if (left.getInt32(at, true) !== right.getInt32(at, true)) return false;
    for (; at < length; at++) if (left.getUint8(at) !== right.getUint8(at)) return false;
  }
  return true;
}
