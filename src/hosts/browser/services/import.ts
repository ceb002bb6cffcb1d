import type { ManualSearch } from '../../../autotag/look-up.js';
import { deleteOriginals } from '../../../changes/actions/kept-originals.js';
import type { Outcome, Problem } from '../../../changes/types.js';
import { setPlugins } from '../../../config/edit.js';
import type { ImportConfig } from '../../../config/types.js';
import { msg, toMessage, type Message } from '../../../i18n/message.js';
import { wantedPlacement, type ImportRequest } from '../../../importer/context.js';
import type { DuplicateAction } from '../../../importer/duplicates.js';
import type { Entry } from '../../../importer/entry.js';
import type { ImportRun } from '../../../importer/import-run.js';
import type { LeftGroup } from '../../../importer/left-behind.js';
import { canResume, ResumeMemory, unfinishedImports, type UnfinishedImport } from '../../../importer/memory.js';
import { withWholeAlbums } from '../../../importer/selection.js';
import { startImport } from '../../../importer/start-import.js';
import type { Decision } from '../../../importer/types.js';
import { effectOf, entryDetail, entryRow } from '../../../importer/views.js';
import type { Effect, EntryDetail, EntryRow, Preview } from '../../../importer/views.js';
import { about, ChardError } from '../../../util/errors.js';
import type { FileProblem } from '../../../operations/refresh/walk.js';
import { createBrowserFileSystem } from '../file-system.js';
import { keptOriginals, type KeptOriginals } from '../kept-originals.js';
import { requestFor, storedSource, type ChosenFolder } from '../import-source.js';
import { throttle } from '../../../util/throttle.js';
import type { Workspace } from '../types.js';

/** `paths` lie in the music folder. Of `tracks`, whole albums are taken. */
export type ImportTarget = ChosenFolder | { paths: string[] } | { query: string } | { tracks: number[] };

export interface Unfinished extends UnfinishedImport {
  handle?: FileSystemDirectoryHandle;
}

export interface ImportState {
  options: ImportConfig;
  /** By these options, new files are moved and not copied. */
  moves: boolean;
  /** The names of the metadata sources that are on. */
  sources: string[];
  unfinished: Unfinished[];
  /** Whether what was accepted is being imported. Until that ends, the review can only wait. */
  isImporting: boolean;
  run?: {
    name: string;
    entries: EntryRow[];
    problems: FileProblem[];
    warnings: FileProblem[];
    left: LeftGroup[];
    passedOver: number;
  };
  /** What the last import left in its folder, until that is dismissed or another starts. */
  report?: { name: string; left: LeftGroup[] };
}

/** A number applies that candidate. */
export type Answer = number | 'asis' | 'skip' | 'tracks' | 'albums' | 'later' | 'reopen';

/** One import at a time. Each change to it is published as `import`. */
export interface ImportService {
  state(): Promise<ImportState>;
  turnOnSources(): Promise<void>;
  /** With `resume: 'ask'`, it starts nothing when there is an import to resume. */
  start(target: ImportTarget, options: Partial<ImportConfig>, startOver?: boolean): Promise<'started' | 'interrupted'>;
  forget(unfinished: Unfinished): Promise<void>;
  detail(id: number): Promise<EntryDetail | undefined>;
  effect(id: number, answer: number | 'asis'): Promise<Effect | undefined>;
  answer(id: number, answer: Answer): Promise<void>;
  /** For every entry that waits for an answer. */
  answerRest(answer: 'asis' | 'retry'): Promise<void>;
  resolveDuplicates(id: number, action: DuplicateAction): Promise<void>;
  /** A plugin's choice, by its place in the detail. */
  choose(id: number, choice: number): Promise<void>;
  search(id: number, search?: ManualSearch): Promise<boolean>;
  preview(limit: number): Promise<Preview>;
  /** Ends the import if nothing is left to decide. */
  commit(): Promise<{ outcome: Outcome; albums: number; singletons: number; held: Message[]; heldPaths: string[] }>;
  end(discard: boolean): Promise<void>;
  dismissReport(): void;
  originals(): Promise<KeptOriginals[]>;
  /** Gives the reasons why some could not be deleted. */
  deleteOriginals(source: string): Promise<Problem[]>;
}

function decisionOf({ task }: Entry, answer: Exclude<Answer, 'later' | 'reopen'>): Decision {
  if (typeof answer !== 'number') return { action: answer };
  const match = task.proposal?.candidates[answer];
  if (!match) throw new ChardError(msg('no-such-candidate', 'That candidate is no longer on offer.'));
  return { action: 'apply', match };
}

export default function importService(workspace: Workspace): ImportService {
  const { session } = workspace;
  const { library } = session;
  let current: ImportRun | undefined;
  let report: ImportState['report'];
  /** The state is asked for at every change, and this only changes with a commit. */
  let left: LeftGroup[] = [];
  let closing: Promise<void> | undefined;
  let isStarting = false;
  let isImporting = false;
  let previewed: Entry[] = [];
  const changed = throttle(150, () => workspace.publish('import'));
  workspace.closed.addEventListener('abort', () => current?.setup.stop.abort());

  function setImporting(now: boolean): void {
    isImporting = now;
    changed();
  }

  function running(): ImportRun {
    if (!current) throw new ChardError(msg('import-ended', 'This import has ended.'));
    return current;
  }
  const find = (id: number): Entry | undefined => current?.entries.find((entry) => entry.id === id);
  function entryOf(id: number): Entry {
    const entry = find(id);
    if (!entry) throw new ChardError(msg('no-such-entry', 'That is no longer part of the import.'));
    return entry;
  }

  async function requestOf(target: ImportTarget): Promise<ImportRequest> {
    if ('paths' in target) return target;
    if (!('query' in target) && !('tracks' in target)) return requestFor(workspace, target);
    const items =
      'query' in target ? library.items(target.query) : target.tracks.flatMap((id) => library.item(id) ?? []);
    if (!items.length) throw new ChardError(msg('no-match', 'Nothing in the library matches that.'));
    return { items: withWholeAlbums(items) };
  }

  const nameOf = ({ context, setup }: ImportRun): string =>
    context.source?.name ?? (setup.roots[0] || workspace.folder.name);

  async function end(discard: boolean): Promise<void> {
    const run = current;
    const unread = run?.setup.problems.map(({ path, ...reason }) => ({ reason, paths: [path] })) ?? [];
    const groups = [...unread, ...left];
    report = run?.batch !== undefined && groups.length ? { name: nameOf(run), left: groups } : undefined;
    current = undefined;
    previewed = [];
    await (closing = run?.close({ discard }).finally(changed));
  }

  return {
    end,

    dismissReport() {
      report = undefined;
      changed();
    },

    // A running batch notes a folder before the first original arrives there.
    originals: () => keptOriginals(library, !session.changes.history().some(({ running }) => running)),

    async deleteOriginals(source) {
      const handle = await storedSource(source);
      if (!handle) return [];
      return workspace.job(msg('emptying-trash', 'Emptying the trash'), () =>
        session.changes.exclusive(() => deleteOriginals(library, source, createBrowserFileSystem(handle))),
      );
    },

    async state() {
      // Until it is closed, a finished import would be listed as unfinished. `end` reports a failure.
      await closing?.catch(() => undefined);
      const unfinished = unfinishedImports(session).map(async (each) => ({
        ...each,
        handle: await storedSource(each.source),
      }));
      const { options = session.config.import } = current?.context ?? {};
      return {
        options,
        moves: wantedPlacement(options) === 'move',
        sources: session.plugins.importing.sources.map(({ name }) => name),
        unfinished: await Promise.all(unfinished),
        isImporting,
        report,
        run: current && {
          name: nameOf(current),
          entries: current.entries.map(entryRow),
          problems: current.setup.problems,
          warnings: current.setup.warnings,
          left,
          passedOver: current.setup.passedOver,
        },
      };
    },

    async turnOnSources() {
      const names = new Set([...session.config.plugins, 'musicbrainz', 'fetchart']);
      await workspace.setConfig(setPlugins(workspace.configText, [...names]));
    },

    async start(target, chosen, startOver) {
      if (current || isStarting)
        throw new ChardError(msg('import-under-way', 'Finish or end the import that is under way first.'));
      isStarting = true;
      try {
        const request = await requestOf(target);
        // Nothing is touched here before it has been shown, so `pretend` has no work to do.
        const options = { ...session.config.import, ...chosen, pretend: false };
        if (options.resume === 'ask' && !startOver && canResume(session, request)) return 'interrupted';
        current = await workspace.job(msg('reading', 'Reading'), (watch) =>
          startImport(session, { ...request, options }, watch),
        );
      } finally {
        isStarting = false;
      }
      [left, report] = [current.leftBehind(), undefined];
      current.queue.onChange(changed);
      changed();
      return 'started';
    },

    async forget({ source, paths }) {
      await new ResumeMemory(session, { source: { name: source }, paths }).forget();
      changed();
    },

    async detail(id) {
      const entry = find(id);
      if (entry?.state === 'waiting') void running().ready(entry);
      return entry && entryDetail(running(), entry);
    },

    async effect(id, answer) {
      const entry = find(id);
      if (!entry || entry.settled) return undefined;
      const { accepted, planned } = await running().trial(entry, decisionOf(entry, answer));
      return effectOf(accepted, planned.tasks[0]);
    },

    answer(id, answer) {
      const entry = entryOf(id);
      if (answer === 'later') return running().postpone(entry);
      return answer === 'reopen' ? running().reopen(entry) : running().decide(entry, decisionOf(entry, answer));
    },

    async answerRest(answer) {
      const run = running();
      if (answer === 'retry') return run.retry();
      for (const entry of run.entries.filter(({ state }) => state === 'asking'))
        await run.decide(entry, { action: answer });
    },

    resolveDuplicates: (id, action) => running().resolveDuplicates(entryOf(id), action),
    search: (id, search) => running().search(entryOf(id), search),

    async choose(id, place) {
      const entry = entryOf(id);
      const choice = (await running().queue.choices(entry))[place];
      if (choice) await running().choose(entry, choice);
    },

    async preview(limit) {
      const { entries, planned } = await running().preview();
      previewed = [
        ...entries,
        ...running().entries.filter(({ state }) => state === 'skipped' || state === 'postponed'),
      ];
      const effects = entries
        .slice(0, limit)
        .flatMap(({ accepted }, i) => (accepted ? effectOf(accepted, planned.tasks[i]) : []));
      const warnings = planned.plan.notes.filter(({ level }) => level !== 'info');
      return { effects, total: entries.length, warnings, left: running().leftBehind(planned) };
    },

    async commit() {
      const run = running();
      // What has been accepted since the preview was not shown, and waits for the next one.
      const shown = previewed;
      setImporting(true);
      const { notes, ...outcome } = await workspace
        .job(msg('importing', 'Importing'), (watch) => run.commit(shown, watch))
        .finally(() => setImporting(false));
      if (current === run) left = run.leftBehind();
      const kinds = shown.filter(({ state }) => state === 'imported').map(({ task }) => task.kind);
      const albums = kinds.filter((kind) => kind === 'album').length;
      if (run.isOver && current === run) await end(false);
      changed();
      const heldNotes = notes.filter(({ level }) => level === 'held');
      const held = heldNotes.map((note) => about(note.path ?? '', toMessage(note)));
      const heldPaths = heldNotes.flatMap(({ path }) => path ?? []);
      return { outcome, albums, singletons: kinds.length - albums, held, heldPaths };
    },
  };
}
