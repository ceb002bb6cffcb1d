/** In milliseconds. */
export async function timed<Result>(work: () => Result | Promise<Result>): Promise<[number, Result]> {
  const start = performance.now();
  const result = await work();
  return [performance.now() - start, result];
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))]!;
}

/** `prepare` runs before each round, off the clock. */
export async function medianTime(rounds: number, work: () => unknown, prepare?: () => unknown): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < rounds; round++) {
    await prepare?.();
    times.push((await timed(work))[0]);
  }
  return percentile(times, 0.5);
}

/** A figure for work that was not done would mean nothing. */
export function expectEqual(what: string, got: unknown, wanted: unknown): void {
  if (got !== wanted) throw new Error(`${what}: got ${got}, wanted ${wanted}`);
}
