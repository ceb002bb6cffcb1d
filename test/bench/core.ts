// What is measured alike under Node and in a worker.
import { readConfig } from '../../src/config/config.js';
import { createMemoryHost } from '../../src/hosts/memory/host.js';
import { openSession } from '../../src/session/session.js';
import type { Session } from '../../src/session/types.js';
import type { Host } from '../../src/platform/host.js';
import { QUERIES, type CoreFigures, type QueryFigures } from './figures.js';
import { expectEqual, medianTime, timed } from './stopwatch.js';

const CONFIG = 'directory: /music\n';
const INLINE_CONFIG = `${CONFIG}
plugins: inline
item_fields:
  initial: albumartist[:1].upper()
album_fields:
  minutes: |
    total = 0
    for item in items:
        total += item.length
    return round(total / 60)
paths:
  default: $initial/$albumartist/$album%aunique{} [$minutes min]/$track $title
`;

export class CoreBench {
  private session!: Session;
  private edits = 0;

  constructor(private readonly host: Partial<Host>) {}

  async measure(): Promise<CoreFigures> {
    const [open] = await timed(async () => {
      this.session = await openSession(createMemoryHost(this.host), readConfig(CONFIG));
      this.session.library.ids('item', '');
    });
    const { library } = this.session;
    const queries: QueryFigures[] = [];
    for (const query of QUERIES) {
      const [first, ids] = await timed(() => library.ids('item', query));
      queries.push({ first, matches: ids.length, warm: await medianTime(21, () => library.ids('item', query)) });
    }
    const [firstPlan] = await timed(() => this.plan());
    const plan = await medianTime(
      this.planRounds,
      () => this.plan(),
      () => this.edit(),
    );
    const edit = await medianTime(21, async () => {
      const title = await this.edit();
      expectEqual('Tracks with the new title', library.ids('item', `title:=${title}`).length, 1);
    });
    return { open, queries, firstPlan, plan, edit };
  }

  /** More of the same, to show whether memory grows. */
  async workOn(): Promise<void> {
    for (let round = 0; round < 100; round++) {
      await this.edit();
      for (const query of QUERIES) this.session.library.ids('item', `${query} , word${round}`);
      if (round % 50 === 0) this.plan();
    }
  }

  /** Starts Python, so it comes after memory has been read. Each round's edit makes every field be worked out anew. */
  async measureInline(): Promise<number> {
    await this.session.configure(readConfig(INLINE_CONFIG));
    expectEqual('Warnings', this.session.warnings.map(({ message }) => message).join(), '');
    return medianTime(
      Math.min(3, this.planRounds),
      () => this.plan(),
      () => this.edit(),
    );
  }

  private get planRounds(): number {
    return this.session.library.count('item') > 200_000 ? 1 : 5;
  }

  private plan(): void {
    const { library } = this.session;
    const { moves, counts } = library.planMoves('');
    expectEqual('Tracks with a destination', moves.length - counts.failed, library.count('item'));
  }

  /** Outdates whatever was worked out from the library as it was. */
  private async edit(): Promise<string> {
    const { library } = this.session;
    const title = `Edit${++this.edits}`;
    library.apply([library.editing('item', this.edits, { title })!]);
    await library.save();
    return title;
  }
}
