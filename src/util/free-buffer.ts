/** Gives a large buffer's memory back at once. The collector lets tens of megabytes of them pile up. */
export function freeBuffer(buffer: ArrayBuffer): void {
  const { port1, port2 } = new MessageChannel();
  port2.close();
  port1.postMessage(undefined, [buffer]);
  port1.close();
}

const PIECE = 1 << 20;

/** A file in pieces. Each is freed when the next is asked for, as a file system's `write` allows. */
export async function* piecesOf(file: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += PIECE) {
    const piece = await file.slice(at, at + PIECE).arrayBuffer();
    yield new Uint8Array(piece);
    freeBuffer(piece);
  }
}
