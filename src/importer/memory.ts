import type { Batch } from '../changes/types.js';
import type { ImportConfig } from '../config/types.js';
import type { Records } from '../library/types.js';
import { groupBy } from '../util/group-by.js';
import { basename, dirname } from '../util/path.js';
import type { ImportSession } from './session.js';
import type { ImportRequest } from './context.js';
import type { DuplicateAction } from './duplicates.js';
import type { Decision, ImportTask } from './types.js';

interface Unfinished {
  /** For resuming it with one click. */
  options?: Partial<ImportConfig>;
  label?: string;
  /** The newest batch when it first changed something. Its own is the next with its label. */
  after?: number;
}

export interface Answer {
  decision: Decision;
  duplicates?: DuplicateAction;
}

/** What tells one import from another. */
type Origin = Pick<ImportRequest, 'paths' | 'options'> & { source?: { name: string } };

const keyOf = ({ source, paths = [] }: Origin): string => JSON.stringify([source?.name ?? '', ...paths]);
const unfinishedOf = ({ library }: ImportSession): Records<Unfinished> => library.records('imports');

/** Whether an import of the same paths was left before its end. */
export const canResume = (session: ImportSession, request: Origin): boolean =>
  unfinishedOf(session).get(keyOf(request)) !== undefined;

export interface UnfinishedImport extends Pick<Unfinished, 'options'> {
  /** The name of its second folder, if it has one. */
  source: string;
  paths: string[];
}

export const unfinishedImports = (session: ImportSession): UnfinishedImport[] =>
  unfinishedOf(session)
    .entries()
    .map(([key, { options }]) => {
      const [source = '', ...paths] = JSON.parse(key) as string[];
      return { source, paths, options };
    });

/** What the user has answered so far, kept until the import ends, so that an interrupted one goes on where it was. */
export class ResumeMemory {
  private readonly key: string;
  private readonly runs: Records<Unfinished>;
  private readonly answers: Records<Answer & { paths: string[] }>;

  constructor(
    private readonly session: ImportSession,
    private readonly request: Origin,
  ) {
    this.key = keyOf(request);
    this.runs = unfinishedOf(session);
    this.answers = session.library.records('import-answers');
  }

  /** The batch of the interrupted import, unless it has been undone. */
  batch(): Batch | undefined {
    const { label, after } = this.runs.get(this.key) ?? {};
    if (after === undefined) return undefined;
    const batch = this.session.changes.history().findLast((each) => each.id > after && each.label === label);
    return batch?.lastRun === 'undo' ? undefined : batch;
  }

  /** To call before the first plan is applied, since a crash would keep its batch from being known. */
  async expectBatch(label: string): Promise<void> {
    this.runs.set(this.key, {
      options: this.request.options,
      label,
      after: this.session.changes.history()[0]?.id ?? 0,
    });
    await this.session.library.save();
  }

  answer(task: ImportTask): Answer | undefined {
    const saved = this.answers.get(this.taskKey(task));
    // A match names tracks by position, so it holds for the very same files alone.
    return saved?.paths.join('\n') === fingerprint(task).join('\n') ? saved : undefined;
  }

  async remember(task: ImportTask, answer: Answer | undefined): Promise<void> {
    if (!this.runs.get(this.key)) this.runs.set(this.key, { options: this.request.options });
    if (answer) this.answers.set(this.taskKey(task), { ...answer, paths: fingerprint(task) });
    else this.answers.delete(this.taskKey(task));
    await this.session.library.save();
  }

  async forget(): Promise<void> {
    if (!this.runs.get(this.key)) return;
    this.session.library.transaction(() => {
      for (const key of this.answers.keys(this.key)) this.answers.delete(key);
      this.runs.delete(this.key);
    });
    await this.session.library.save();
  }

  private taskKey({ kind, tracks }: ImportTask): string {
    return this.key + JSON.stringify([kind, tracks.length, tracks[0]?.path]);
  }
}

const fingerprint = ({ tracks }: ImportTask): string[] => tracks.map(({ path, version }) => `${version.size} ${path}`);

/** For `import.incremental`: the files that were imported or skipped. Undoing an import makes its files new again. */
export class SeenFiles {
  /** By folder and name: the batch, or 0 for a file that was skipped. */
  private readonly folders: Records<Record<string, number>>;

  constructor(
    private readonly session: ImportSession,
    private readonly source = '',
  ) {
    this.folders = session.library.records('imported-files');
  }

  test(): (path: string) => boolean {
    const undone = new Set(this.session.changes.history().flatMap(({ id, state }) => (state === 'undone' ? id : [])));
    const folders = new Map(this.folders.entries(`${this.source}\n`));
    return (path) => {
      const batch = folders.get(this.keyOf(path))?.[basename(path)];
      return typeof batch === 'number' && !undone.has(batch);
    };
  }

  add(paths: readonly string[], batch = 0): void {
    this.session.library.transaction(() => {
      for (const [key, files] of groupBy(paths, (path) => this.keyOf(path))) {
        const added = Object.fromEntries(files.map((path) => [basename(path), batch]));
        this.folders.set(key, { ...this.folders.get(key), ...added });
      }
    });
  }

  private keyOf(path: string): string {
    return `${this.source}\n${dirname(path)}`;
  }
}
