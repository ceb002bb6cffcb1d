import { stalled } from './errors.js';

/** Long enough for a sleeping disk to wake. */
const STALL_SECONDS = 60;

export interface Watchdog {
  /** Aborts with `audio-stalled`. */
  readonly signal: AbortSignal;
  /** Says that the work is alive. The first call starts the watch, so waiting for a thread does not count. */
  beat(this: void): void;
  stop(this: void): void;
}

/** Counts ticks, not the clock, so that a computer that has slept does not give up its work. */
export function createWatchdog(): Watchdog {
  const stall = new AbortController();
  let timer: ReturnType<typeof setInterval> | undefined;
  let silence = 0;
  return {
    signal: stall.signal,
    beat() {
      silence = 0;
      timer ??= setInterval(() => ++silence >= STALL_SECONDS && stall.abort(stalled(STALL_SECONDS)), 1000);
    },
    stop: () => clearInterval(timer),
  };
}
