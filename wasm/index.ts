// All that the host may call. src/engine is the only code that does.
export * from './columns/exports';
export * from './query/match';
export * from './query/sort';
export * from './template/exports';

export function allocate(size: usize): usize {
  return heap.alloc(size);
}

export function release(address: usize): void {
  heap.free(address);
}
