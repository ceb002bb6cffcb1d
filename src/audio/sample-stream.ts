import { undecodable } from './errors.js';
import { BLOCK_FRAMES, type SoundFormat } from './types.js';

const EXTENSIBLE = 0xfffe;

/** Reads the WAV stream of floats that FFmpeg writes, in pieces of any size, and hands on blocks of whole frames. */
export class SampleStream {
  format: SoundFormat | undefined;
  private head = new Uint8Array();
  private block = new Uint8Array();
  private filled = 0;

  constructor(private readonly onBlock: (samples: Float32Array, format: SoundFormat) => void) {}

  write(bytes: Uint8Array): void {
    if (!this.format) bytes = this.readHead(bytes);
    for (let at = 0; at < bytes.length;) {
      const piece = bytes.subarray(at, at + this.block.length - this.filled);
      this.block.set(piece, this.filled);
      this.filled += piece.length;
      at += piece.length;
      if (this.filled === this.block.length) this.flush();
    }
  }

  flush(): void {
    const { format, filled } = this;
    this.filled = 0;
    const frames = format ? Math.floor(filled / (4 * format.channels)) : 0;
    if (format && frames) this.onBlock(new Float32Array(this.block.buffer, 0, frames * format.channels), format);
  }

  /** Gives the bytes that follow the header, once all of it has come. */
  private readHead(bytes: Uint8Array): Uint8Array {
    const head = new Uint8Array(this.head.length + bytes.length);
    head.set(this.head);
    head.set(bytes, this.head.length);
    const view = new DataView(head.buffer);
    let fmt = 0;
    for (let at = 12; at + 8 <= head.length; at += 8 + ((view.getUint32(at + 4, true) + 1) & ~1)) {
      const id = String.fromCharCode(...head.subarray(at, at + 4));
      if (id === 'fmt ') fmt = at + 8;
      if (id !== 'data') continue;
      const [channels, rate] = [view.getUint16(fmt + 2, true), view.getUint32(fmt + 4, true)];
      if (!fmt || !channels || !rate) throw undecodable(`${channels} channels, ${rate} Hz`);
      const speakers = view.getUint16(fmt, true) === EXTENSIBLE ? view.getUint32(fmt + 20, true) : 0;
      this.format = { rate, channels, speakers };
      this.block = new Uint8Array(BLOCK_FRAMES * channels * 4);
      return head.subarray(at + 8);
    }
    this.head = head;
    return new Uint8Array();
  }
}
