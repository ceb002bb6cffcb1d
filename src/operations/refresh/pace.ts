import type { Turn } from '../../changes/types.js';
import { mapAhead } from '../../util/map-ahead.js';
import type { Progress, Watch } from '../../util/progress.js';
import { READS_AHEAD } from './read-tracks.js';

/** The longest that an edit waits for a scan. */
const PIECE_MS = 200;

/** Cuts a scan into pieces, between which other changes run. */
export class Pace {
  /** How often other changes have run. */
  interruptions = 0;
  /** Pending while the scan has given way, as it has for all of a pause. */
  resumed: Promise<unknown> | undefined;
  private pieceBegan = 0;

  constructor(
    private readonly turn: Turn,
    private readonly watch: Watch,
  ) {}

  get cancelled(): boolean {
    return this.watch.signal?.aborted ?? false;
  }

  get isDue(): boolean {
    return Date.now() - this.pieceBegan >= PIECE_MS;
  }

  async giveWay(progress: Progress): Promise<void> {
    this.watch.onProgress?.(progress);
    // Under Node a scan may be all synchronous calls, and would never hear Ctrl+C.
    if (!this.watch.checkpoint) await new Promise((resolve) => setTimeout(resolve));
    const away = this.turn.giveWay(this.watch);
    this.resumed = away.catch(() => undefined);
    if (await away) this.interruptions++;
    this.resumed = undefined;
    this.pieceBegan = Date.now();
  }

  /** Each input with its result, until the scan is cancelled. A read that other changes overtook is made again. */
  async *read<Input, Result>(
    inputs: Iterable<Input> | AsyncIterable<Input>,
    read: (input: Input) => Promise<Result>,
  ): AsyncGenerator<[Input, Result]> {
    const start = async (input: Input) => [input, this.interruptions, await read(input)] as const;
    for await (const [input, since, result] of mapAhead(this.untilCancelled(inputs), READS_AHEAD, start)) {
      yield [input, since === this.interruptions ? result : await read(input)];
    }
  }

  private async *untilCancelled<Input>(inputs: Iterable<Input> | AsyncIterable<Input>): AsyncGenerator<Input> {
    for await (const input of inputs) {
      if (this.cancelled) return;
      yield input;
    }
  }
}
