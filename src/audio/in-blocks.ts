/** Gathers samples in `block`, and calls `onFull` each time that it is. */
export function inBlocks(
  block: Float32Array,
  onFull: () => void,
): { hear: (samples: Float32Array) => void; waiting: () => number } {
  let filled = 0;
  return {
    hear(samples) {
      for (let from = 0; from < samples.length;) {
        const part = samples.subarray(from, from + block.length - filled);
        block.set(part, filled);
        from += part.length;
        filled = (filled + part.length) % block.length;
        if (filled === 0) onFull();
      }
    },
    waiting: () => filled,
  };
}
