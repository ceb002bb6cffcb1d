/** A growing array outside the garbage collector's care: whoever makes one calls `free`. Nothing is bounds-checked. */
@unmanaged
export class Vector<T> {
  data: usize = 0;
  length: i32 = 0;
  capacity: i32 = 0;

  @inline
  get(index: i32): T {
    return load<T>(this.addressOf(index));
  }

  @inline
  set(index: i32, value: T): void {
    store<T>(this.addressOf(index), value);
  }

  @inline
  addressOf(index: i32): usize {
    return this.data + ((index as usize) << alignof<T>());
  }

  @inline
  push(value: T): void {
    if (this.length == this.capacity) this.reserve(this.length + 1);
    this.set(this.length++, value);
  }

  /** `source` must lie outside this vector, which may move. */
  append(source: usize, count: i32): void {
    this.reserve(this.length + count);
    memory.copy(this.addressOf(this.length), source, (count as usize) << alignof<T>());
    this.length += count;
  }

  /** New places are zero. */
  resize(length: i32): void {
    this.reserve(length);
    if (length > this.length) {
      memory.fill(this.addressOf(this.length), 0, ((length - this.length) as usize) << alignof<T>());
    }
    this.length = length;
  }

  /** Sixteen spare bytes follow the last place, so that a SIMD load may start at any of them. */
  reserve(length: i32): void {
    if (length <= this.capacity) return;
    this.capacity = max(max(length, 8), this.capacity + (this.capacity >> 1));
    const size = ((this.capacity as usize) << alignof<T>()) + 16;
    this.data = this.data ? heap.realloc(this.data, size) : heap.alloc(size);
  }

  free(): void {
    if (this.data) heap.free(this.data);
    heap.free(changetype<usize>(this));
  }
}

export function zeros<T>(length: i32): Vector<T> {
  const vector = new Vector<T>();
  vector.resize(length);
  return vector;
}
