/** Beats a minute from the times of taps, in milliseconds. `undefined` until there are two. */
export function tappedTempo(times: readonly number[]): number | undefined {
  const span = times.length < 2 ? 0 : times.at(-1)! - times[0]!;
  // Over the whole span, a late tap and the early one after it cancel out.
  return span > 0 ? Math.round((60_000 * (times.length - 1)) / span) : undefined;
}
