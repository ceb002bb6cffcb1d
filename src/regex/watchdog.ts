const TIME_LIMIT_MS = 2000;
const REST_MS = 1000;
/** The share of the time between long matches that is forgiven, so that a few of them among other work never add up. */
const FORGIVEN = 0.1;

/** Adds up the time that one pattern spends in long matches, whether in one or in many that follow closely. */
export class Watchdog {
  private spent = 0;
  private lastBusy = -Infinity;

  /** Called now and then during a match that began at `start`. */
  isOverdue(start: number): boolean {
    const now = performance.now();
    const idle = Math.max(0, start - this.lastBusy);
    const owed = idle > REST_MS ? 0 : Math.max(0, this.spent - idle * FORGIVEN);
    this.spent = owed + now - Math.max(start, this.lastBusy);
    this.lastBusy = now;
    return this.spent >= TIME_LIMIT_MS;
  }
}
