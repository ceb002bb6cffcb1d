import { englishOf, msg } from '../../i18n/message.js';
import { createJobs, type JobState } from '../../jobs/jobs.js';
import { ChardError } from '../../util/errors.js';
import { openLibrary } from '../../session/open-library.js';
import type { FileSystem } from '../../platform/file-system.js';
import type { Store } from '../../platform/store.js';
import { createMemoryStore } from '../../library/memory-store.js';
import { FollowedStore } from '../../operations/transfer/copy/followed-store.js';
import { LINEAGE_KEY } from '../../operations/transfer/stored-library.js';
import { openSession } from '../../session/session.js';
import type { Session } from '../../session/types.js';
import type { Host } from '../../platform/host.js';
import { storedAgreements, withConsent } from './consent.js';
import { createBrowserCompute } from './compute.js';
import { accessTo, LibraryCopy } from './library-copy.js';
import { configOf, loadConfigFiles, storeConfigFiles } from './stored-config.js';
import { throttle } from '../../util/throttle.js';
import type { Folder, JobAction, LogEntry, Page, Workspace } from './types.js';
import { readView } from './view.js';
import { watchStore, type WatchedStore } from './watched-store.js';

const LOG_LENGTH = 1000;
const REPORT_JOBS_EVERY = 100;
/** Before the library is replaced, a job such as a quick rescan has this many milliseconds to end by itself. */
const WAIT_FOR_JOBS = 5000;
/** Each refresh sorts the library again, so a scan refreshes a large one less often. In milliseconds. */
const refreshInterval = (tracks: number): number => Math.max(250, tracks / 100);

// These outlive a workspace, so that the page never sees a number twice.
let revision = 0;
let generation = 0;

/** One folder's open library, with the Host that it runs on. */
export class OpenWorkspace implements Workspace {
  session!: Session;
  copy: LibraryCopy | undefined;
  configText = '';
  includes: Workspace['includes'] = new Map();
  readonly log: LogEntry[] = [];
  /** Each service that has been called since the session opened. */
  readonly services = new Map<string, Promise<object>>();
  private closing = new AbortController();
  /** Runs the one job that outlives a session: replacing it. */
  private readonly ownJobs = createJobs({});
  private reportedJobs = 0;
  private readonly followed: FollowedStore;
  private readonly store: WatchedStore;
  private readonly host: Host;
  private readonly changedSoon = throttle(
    () => (this.closed.aborted ? 0 : refreshInterval(this.session.library.count('item'))),
    () => this.report({ isSettled: !this.isWorking }),
  );
  private readonly reportJobsSoon = throttle(REPORT_JOBS_EVERY, () => this.closed.aborted || this.reportJobs());

  constructor(
    readonly folder: Folder,
    readonly files: FileSystem,
    store: Store,
    private readonly page: Page,
  ) {
    this.ownJobs.onChange(() => this.reportJobs());
    this.followed = new FollowedStore(store);
    this.store = watchStore(this.followed, {
      onFailure: (saveFailure) => page.update({ saveFailure }),
      compact: () => this.compact(),
    });
    this.host = {
      name: 'browser',
      files,
      store: this.store,
      compute: createBrowserCompute(),
      fetch: (url, init) => fetch(url, { ...init, credentials: 'omit', referrerPolicy: 'no-referrer' }),
      ...withConsent(storedAgreements(folder.id), (consent) => page.ask(consent)),
      log: (level, source, text) => this.note({ time: Date.now(), level, source, message: englishOf(text), text }),
      pythonUrl: new URL(`../${import.meta.env.PYTHON_FOLDER}/`, location.href).href,
      ffmpegUrl: new URL(`../${import.meta.env.FFMPEG_FOLDER}/`, location.href).href,
    };
  }

  get closed(): AbortSignal {
    return this.closing.signal;
  }

  async open(): Promise<void> {
    this.closing = new AbortController();
    const stored = await loadConfigFiles(this.store);
    [this.configText, this.includes] = [stored.text, stored.includes];
    this.session = await openSession(this.host, configOf(stored, this.folder.name));
    const { library, changes, jobs } = this.session;
    library.onChange(this.changedSoon);
    changes.onChange(this.changedSoon);
    jobs.onChange((change) => (change === 'status' ? this.reportJobs() : this.reportJobsSoon()));
    this.services.clear();
    this.page.update({
      generation: ++generation,
      saveFailure: undefined,
      copyStatus: undefined,
      storedView: { ...readView(library), folder: this.folder.id },
    });
    if (this.folder.handle || this.folder.kind === 'listed') {
      this.copy = new LibraryCopy(this.session, {
        store: this.followed,
        folder: this.folder.name,
        access: () => accessTo(this.folder, this.files),
        isBusy: () => this.isWorking,
        onStatus: (copyStatus) => this.page.update({ copyStatus }),
      });
    }
    this.reportJobs();
    this.changed();
  }

  async close(): Promise<void> {
    await this.ownJobs.close();
    try {
      await this.closeSession();
    } finally {
      this.store.stop();
    }
  }

  async setConfig(text: string, includes = this.includes): Promise<void> {
    const before = this.session.config;
    await this.session.configure(configOf({ text, includes }, this.folder.name));
    try {
      await storeConfigFiles(this.store, { text, includes });
      [this.configText, this.includes] = [text, includes];
    } catch (cause) {
      await this.session.configure(before);
      throw cause;
    } finally {
      this.changed();
    }
  }

  job: Workspace['job'] = (label, work, options) => this.session.jobs.run(label, work, options);

  controlJob(id: number, action: JobAction): void {
    for (const jobs of [this.ownJobs, this.session.jobs]) jobs[action](id);
  }

  changed(): void {
    this.report({ isSettled: true });
  }

  publish(topic: string, payload?: unknown): void {
    this.page.publish(topic, payload);
  }

  replaceStore: Workspace['replaceStore'] = async (entries, keep) => {
    const trial = createMemoryStore();
    await trial.commit(entries);
    const config = configOf(await loadConfigFiles(trial), this.folder.name);
    await (await openLibrary({ config, store: trial })).close();

    await this.waitForJobs();
    const [job] = this.jobs;
    if (job)
      throw new ChardError(msg('busy', 'Chard is busy ({job}). Wait, or cancel that first.', { job: job.label }));
    await this.ownJobs.run(msg('replacing-library', 'Replacing the library'), () => this.swap(entries, keep));
  };

  private get jobs(): JobState[] {
    return [...this.ownJobs.list(), ...(this.session?.jobs.list() ?? [])];
  }

  private get isWorking(): boolean {
    return this.jobs.some(({ status }) => status !== 'paused');
  }

  private report({ isSettled }: { isSettled: boolean }): void {
    if (this.closed.aborted) return;
    revision++;
    this.page.update({ revision, warnings: this.session.warnings, ...(isSettled && { settledRevision: revision }) });
  }

  private reportJobs(): void {
    const { jobs } = this;
    const active = jobs.filter(({ status }) => status !== 'paused').length;
    const hasStopped = active < this.reportedJobs;
    this.reportedJobs = active;
    this.page.update({ jobs });
    if (hasStopped) this.changed();
  }

  /** A paused job does not put it off, since it may stay paused for days. */
  private async compact(): Promise<boolean> {
    if (!this.session || this.isWorking || this.session.changes.busy) return false;
    const { session, closed } = this;
    await session.changes.exclusive(async () => closed.aborted || session.library.compact());
    return true;
  }

  private async waitForJobs(): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    await Promise.race([
      this.session.jobs.idle(),
      new Promise((resolve) => (timer = setTimeout(resolve, WAIT_FOR_JOBS))),
    ]);
    clearTimeout(timer);
  }

  private async closeSession(): Promise<void> {
    const { jobs, changes } = this.session;
    this.closing.abort();
    await jobs.close();
    // A change that is no job, such as a panel's, ends first too. If the folder is out of reach, none is running.
    if (changes.busy) await changes.exclusive(async () => undefined).catch(() => undefined);
    await this.session.library.save().catch(() => undefined);
    await this.copy?.close();
    await this.session.close();
  }

  private async swap(...[entries, keep]: Parameters<Workspace['replaceStore']>): Promise<void> {
    await this.session.library.save();
    await this.closeSession();
    const keys = await this.store.keys('');
    const stored = await Promise.all(keys.map(async (key) => [key, await this.store.get(key)] as const));
    const former = stored.flatMap(([key, value]) => (value ? [[key, value] as const] : []));
    try {
      await this.fill([...entries, ...((await keep?.(former)) ?? [])]);
      await this.open();
    } catch (cause) {
      await this.fill([[LINEAGE_KEY, null], ...former]).finally(() => this.open());
      throw cause;
    }
  }

  private async fill(entries: Parameters<Store['commit']>[0]): Promise<void> {
    // The library that comes in goes on with the same copy in the music folder.
    const removals = (await this.store.keys(''))
      .filter((key) => key !== LINEAGE_KEY)
      .map((key) => [key, null] as const);
    await this.store.commit([...removals, ...entries]);
  }

  private note(entry: LogEntry): void {
    if (this.log.push(entry) > LOG_LENGTH) this.log.shift();
    this.publish('log', entry);
  }
}
