/** Runs `work` at once, then at most once an interval. A call in between is never lost, only put off. */
export function throttle(interval: number | (() => number), work: () => void): () => void {
  let state: 'idle' | 'resting' | 'owed' = 'idle';
  const run = (): void => {
    state = 'resting';
    work();
    setTimeout(
      () => (state === 'owed' ? run() : (state = 'idle')),
      typeof interval === 'number' ? interval : interval(),
    );
  };
  return () => (state === 'idle' ? run() : void (state = 'owed'));
}
