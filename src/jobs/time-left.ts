import type { Progress } from '../util/progress.js';

// In milliseconds.
const WARM_UP = 2000;
const SAMPLE_EVERY = 500;
/** The pace is measured over this much of the recent past. */
const WINDOW = 30_000;
/** A change of pace takes about this long to show, so that the figure does not jump. */
const SMOOTHING = 5000;
/** Work that gets this many times faster or slower, for this many samples, is of another kind. */
const NEW_PACE = { factor: 4, samples: 4 };

interface Sample {
  time: number;
  done: number;
}

const pace = (from: Sample, to: Sample): number => (to.done - from.done) / (to.time - from.time);

/** A tenth of the work or more, done at once. */
const isJump = (from: Sample, to: Sample, total: number): boolean =>
  to.time - from.time < WARM_UP && to.done - from.done >= total / 10;

/** The sample at which the present pace began, as when a plan has stored its rows and goes on to its files. */
function startOfPace(samples: readonly Sample[], total: number): number {
  const [first, last] = [samples[0]!, samples.at(-1)!];
  let [start, greatest] = [0, NEW_PACE.factor];
  for (let n = 1; n < samples.length - 1; n++) {
    const at = samples[n]!;
    const [before, after] = [pace(first, at), pace(at, last)];
    const change = Math.max(before / after, after / before);
    // One slow file is no new pace, but a jump need not be waited out.
    const isSure = isJump(first, at, total) || samples.length - n > NEW_PACE.samples;
    if (isSure && change > greatest) [start, greatest] = [n, change];
  }
  return start;
}

/** Estimates when work will end, on a clock that stands still during pauses. */
export class TimeLeft {
  private samples: Sample[] = [];
  private last = { time: 0, done: 0 };
  private end: number | undefined;
  private pausedAt: number | undefined;
  private pausedFor = 0;

  constructor(private readonly clock: () => number) {}

  get seconds(): number | undefined {
    const left = (this.end ?? 0) - this.now;
    // Work that is overdue has no estimate worth showing.
    return left > 0 ? Math.ceil(left / 1000) : undefined;
  }

  pause(): void {
    this.pausedAt ??= this.clock();
  }

  resume(): void {
    if (this.pausedAt !== undefined) this.pausedFor += this.clock() - this.pausedAt;
    this.pausedAt = undefined;
  }

  update({ done, total }: Progress): void {
    const time = this.now;
    // Counting from the start again is a new phase, with a pace of its own.
    if (done < this.last.done || !total) [this.samples, this.end] = [[], undefined];
    else if (done === this.last.done && this.samples.length > 0) return;
    const sinceLast = time - this.last.time;
    this.last = { time, done };
    if (!total) return;

    const { samples } = this;
    if (time - (samples.at(-1)?.time ?? -Infinity) >= SAMPLE_EVERY) {
      samples.push(this.last);
      if (samples.splice(0, startOfPace(samples, total)).length > 0) this.end = undefined;
    } else if (samples.length === 1 && isJump(samples[0]!, this.last, total)) samples[0] = this.last;
    while (samples.length > 2 && time - samples[1]!.time > WINDOW) samples.shift();
    const first = samples[0]!;
    if (time - first.time < WARM_UP || done <= first.done) return;
    const end = time + ((total - done) * (time - first.time)) / (done - first.done);
    const former = this.end !== undefined && this.end > time ? this.end : end;
    this.end = former + (end - former) * (1 - Math.exp(-sinceLast / SMOOTHING));
  }

  private get now(): number {
    return (this.pausedAt ?? this.clock()) - this.pausedFor;
  }
}
