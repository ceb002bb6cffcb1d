import type { Filter, Proposal, Review } from '../../operations/tidy/views.js';
import { counted } from '../../util/amounts.js';
import { ChardError } from '../../util/errors.js';
import type { Choice, CommandConsole } from '../types.js';
import { printKind, printProposals } from './show.js';

const choices = (...labels: string[]): Choice[] => labels.map((label) => ({ key: label.charAt(0), label }));

/** Asks kind by kind, and ticks what the user accepts. Each step gives false once the user has quit. */
export class Questions {
  constructor(
    private readonly console: CommandConsole,
    private readonly review: Review,
  ) {}

  async ask(): Promise<void> {
    const { console, review } = this;
    review.tick({}, false);
    for (const { name } of review.kinds()) {
      // A rejection may have taken along some that went on from it.
      const kind = review.kinds().find((one) => one.name === name && one.proposals > 0);
      if (!kind) continue;
      printKind(console, review, kind);
      if (!(await this.group({ kind: name }, true))) return;
    }
  }

  private async group(filter: Filter, isKind: boolean): Promise<boolean> {
    const { console, review } = this;
    const { proposals, sure } = review.counts(filter);
    if (proposals === 1) return this.one(review.proposals(filter).proposals[0]!);
    const albums = isKind ? review.albums(filter).groups : [];
    const isMixed = sure > 0 && sure < proposals;
    const closer = albums.length > 1 ? 'by album' : 'one by one';
    const removes = review.counts({ ...filter, removes: true }).proposals > 0;
    const answer = await console.choose(
      `Apply ${counted(proposals, 'proposal')}${removes ? ', and put files in the trash' : ''}?`,
      choices('yes', ...(isMixed ? ['sure ones'] : []), 'no', 'reject', closer, 'quit'),
      { fallback: isMixed ? 's' : sure > 0 ? 'y' : 'n' },
    );
    if (answer === 'b') {
      for (const { key } of albums) {
        const album = { ...filter, album: key };
        printProposals(console, review.proposals(album).proposals);
        if (!(await this.group(album, false))) return false;
      }
    } else if (answer === 'o') {
      for (const proposal of review.proposals(filter).proposals) {
        printProposals(console, [proposal]);
        if (!(await this.one(proposal))) return false;
      }
    }
    return this.settle(answer, filter);
  }

  private async one({ id, field, sure, removes, alternatives = [] }: Proposal): Promise<boolean> {
    const answer = await this.console.choose(
      removes ? 'Keep the one with *, or the one of a number, and put the rest in the trash?' : 'Apply it?',
      choices('yes', 'no', 'reject', ...(field ? ['edit'] : []), 'quit'),
      { fallback: sure ? 'y' : 'n', numbers: alternatives.length },
    );
    if (answer === 'e') await this.edit(id, field!);
    if (typeof answer === 'number') this.review.choose(id, answer - 1);
    return this.settle(typeof answer === 'number' ? 'y' : answer, { ids: [id] });
  }

  private async edit(id: string, field: string): Promise<void> {
    for (;;) {
      const text = await this.console.ask(`${field} (Enter alone leaves it as it is):`);
      try {
        return void (text.trim() && this.review.edit(id, text));
      } catch (cause) {
        if (!(cause instanceof ChardError)) throw cause;
        this.console.note(cause.message);
      }
    }
  }

  private async settle(answer: string | number, filter: Filter): Promise<boolean> {
    if (answer === 'y') this.review.tick(filter, true);
    if (answer === 's') this.review.tick({ ...filter, sure: true }, true);
    if (answer === 'r') {
      const { length } = await this.review.reject(filter);
      this.console.print(`Rejected ${counted(length, 'proposal')}. "tidy --bring-back" has them proposed again.`);
    }
    return answer !== 'q';
  }
}
