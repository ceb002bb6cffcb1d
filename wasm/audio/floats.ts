// Kernels have no collector: each analysis has an instance of its own, which is dropped whole.

/** Room for `count` floats, all zero, with a spare vector at the end so that a loop may overrun. */
export function floats(count: i32): usize {
  const bytes = (<usize>(count + 4)) << 2;
  const address = heap.alloc(bytes);
  memory.fill(address, 0, bytes);
  return address;
}

export function at(array: usize, index: i32): usize {
  return array + ((<usize>index) << 2);
}

export function sumOfLanes(vector: v128): f32 {
  const halves = f32x4.add(vector, f32x4.shuffle(vector, vector, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}
