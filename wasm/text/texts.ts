import { compareBytes, findByte } from './bytes';
import { Vector, zeros } from './vector';

/** Numbered texts, end to end in one block and each followed by a NUL, so that one pass can search or decode them all. */
@unmanaged
export class Texts {
  bytes: Vector<u8> = new Vector<u8>();
  /** One more than there are texts. */
  starts: Vector<u32> = zeros<u32>(1);

  @inline
  get count(): i32 {
    return this.starts.length - 1;
  }

  /** Holds until the next `add`. */
  @inline
  address(index: i32): usize {
    return this.bytes.data + this.starts.get(index);
  }

  @inline
  size(index: i32): i32 {
    return this.starts.get(index + 1) - this.starts.get(index) - 1;
  }

  add(text: usize, size: i32): void {
    this.bytes.append(text, size);
    this.bytes.push(0);
    this.starts.push(this.bytes.length);
  }

  /** Adds each of a run of texts that end in NUL. */
  addAll(text: usize, size: i32): void {
    const end = text + size;
    const base = this.bytes.length;
    this.bytes.append(text, size);
    for (let at = text; at < end;) {
      at = findByte(at, end, 0) + 1;
      this.starts.push(base + ((at - text) as u32));
    }
  }

  compare(a: i32, b: i32): i32 {
    return compareBytes(this.address(a), this.size(a), this.address(b), this.size(b));
  }

  free(): void {
    this.bytes.free();
    this.starts.free();
    heap.free(changetype<usize>(this));
  }
}
