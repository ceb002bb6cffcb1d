import { lookUpAlbum, lookUpTrack, type ManualSearch } from '../autotag/look-up.js';
import type { Proposal } from '../autotag/types.js';
import { msg, type Message } from '../i18n/message.js';
import { ChardError, reasonOf } from '../util/errors.js';
import { taggerOf, type ImportContext } from './context.js';
import type { Entry } from './entry.js';
import { valuesOf } from './tasks.js';
import type { Decision, ImportTask, PromptChoice } from './types.js';

/** The keys of the prompt's own choices. */
const TAKEN_KEYS = 'amsutgreib';

export const STOPPED = msg('look-up-stopped', 'The look-up was stopped.');

/** The entries of an import in order, and the look-ups for them. */
export class Queue {
  readonly entries: Entry[] = [];
  private readonly listeners = new Set<() => void>();
  private lastId = 0;

  constructor(private readonly context: ImportContext) {}

  /** Called whenever an entry has changed. Returns the way to stop. */
  onChange(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  update(entry: Entry, change: Partial<Entry>): void {
    Object.assign(entry, change);
    for (const listener of [...this.listeners]) listener();
  }

  /** Adds tasks at the end, or right after an entry that they come from. Plugins may replace or drop them. */
  async add(tasks: readonly ImportTask[], after?: Entry): Promise<void> {
    const { events } = this.context.session.plugins.importing;
    const added: Entry[] = [];
    for (const created of tasks) {
      const answers = await events.emit('import_task_created', { task: created });
      for (const task of answers.length ? answers.flat() : [created]) {
        if (task.tracks.length)
          added.push({
            id: ++this.lastId,
            task,
            derived: Boolean(after),
            state: 'waiting',
            failures: [],
            problems: [],
          });
      }
    }
    const tail = after ? this.entries.splice(this.entries.indexOf(after) + 1) : [];
    for (const entry of [...added, ...tail]) this.entries.push(entry);
  }

  /** A search that finds nothing leaves the earlier candidates. Gives whether it found any. */
  async lookUp(entry: Entry, manual?: ManualSearch, signal = this.context.signal): Promise<boolean> {
    const { task } = entry;
    const tagger = taggerOf(this.context);
    const items = valuesOf(task);
    let found: { proposal?: Proposal; failures: Message[] };
    try {
      found = await (task.kind === 'album'
        ? lookUpAlbum(items, tagger, manual, signal)
        : lookUpTrack(items[0] ?? {}, tagger, manual, signal));
    } catch (cause) {
      found = { failures: [signal.aborted ? STOPPED : reasonOf(cause)] };
    }
    const any = Boolean(found.proposal?.candidates.length);
    if (any || !task.proposal) task.proposal = found.proposal;
    this.update(entry, { failures: found.failures });
    return any;
  }

  /** What a plugin decides for a task that has been looked up. */
  async pluginsDecision({ task }: Entry): Promise<Decision | undefined> {
    const answers = await this.context.session.plugins.importing.events.emit('import_task_before_choice', { task });
    if (answers.length > 1)
      throw new ChardError(
        msg('decided-twice', 'More than one plugin tried to decide this in import_task_before_choice'),
      );
    return answers[0];
  }

  /** Plugins' choices at the prompt. One whose key is taken gets a free letter of its label, or none. */
  async choices({ task }: Entry): Promise<PromptChoice[]> {
    const { choices, events } = this.context.session.plugins.importing;
    const taken = new Set(TAKEN_KEYS);
    const all = [...choices, ...(await events.emit('before_choose_candidate', { task })).flat()];
    return all.map((choice) => {
      const letters = [...`${choice.key}${choice.label}abcdefghijklmnopqrstuvwxyz`.toLowerCase()];
      const key = letters.find((letter) => /[a-z]/.test(letter) && !taken.has(letter)) ?? '';
      taken.add(key);
      return { label: choice.label, key, run: (each) => choice.run(each) };
    });
  }
}
