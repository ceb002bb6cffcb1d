import { msg } from '../i18n/message.js';
import type { ImportContext } from './context.js';
import type { Entry } from './entry.js';
import type { Queue } from './queue.js';

/** What plugins hold against a task's files, before it is looked up. */
export class Objections {
  private isAborted = false;

  constructor(
    private readonly context: ImportContext,
    private readonly queue: Queue,
  ) {}

  /** `ask` leaves the decision to the user. `stop` says that the entry is left out, and offered again next time. */
  async about(entry: Entry): Promise<'ask' | 'stop' | undefined> {
    const { session, options } = this.context;
    if (this.isAborted) return this.leave(entry, [msg('import-aborted', 'the import was stopped before it')]);
    const [objection] = await session.plugins.importing.events.emit('import_task_check', { task: entry.task });
    if (!objection) return undefined;
    const { action, reasons } = objection;
    if (action === 'abort') this.isAborted = true;
    if (action !== 'ask') return this.leave(entry, reasons);
    if (options.quiet || options.pretend) {
      for (const reason of reasons) session.host.log('warning', 'import', reason);
      return undefined;
    }
    entry.problems.push(...reasons);
    return 'ask';
  }

  private leave(entry: Entry, reasons: Entry['problems']): 'stop' {
    this.queue.update(entry, { state: 'postponed', problems: [...entry.problems, ...reasons] });
    return 'stop';
  }
}
