import { englishOf } from '../../i18n/message.js';
import { openLibrary } from '../../session/open-library.js';
import type { FileSystem } from '../../platform/file-system.js';
import type { Store } from '../../platform/store.js';
import { createMemoryStore } from '../../library/memory-store.js';
import { Dismissed } from '../../operations/refresh/dismissed.js';
import { openSession } from '../../session/session.js';
import type { Session } from '../../session/types.js';
import type { Host } from '../../platform/host.js';
import { withConsent } from './consent.js';
import { Jobs } from './jobs.js';
import { configOf, loadConfigFiles, storeConfigFiles } from './stored-config.js';
import { throttle } from '../../util/throttle.js';
import type { Folder, LogEntry, Page, Workspace } from './types.js';
import { watchStore, type WatchedStore } from './watched-store.js';

const LOG_LENGTH = 1000;
/** Each refresh sorts the library again, so a scan refreshes a large one less often. In milliseconds. */
const refreshInterval = (tracks: number): number => Math.max(250, tracks / 100);

// These outlive a workspace, so that the page never sees a number twice.
let revision = 0;
let generation = 0;

/** One folder's open library, with the Host that it runs on. */
export class OpenWorkspace implements Workspace {
  session!: Session;
  configText = '';
  includes: Workspace['includes'] = new Map();
  readonly log: LogEntry[] = [];
  readonly jobs: Jobs;
  /** Each service that has been called since the session opened. */
  readonly services = new Map<string, Promise<object>>();
  private closing = new AbortController();
  private readonly store: WatchedStore;
  private readonly host: Host;
  private readonly changedSoon = throttle(
    () => (this.closed.aborted ? 0 : refreshInterval(this.session.library.count('item'))),
    () => this.changed(),
  );

  constructor(
    readonly folder: Folder,
    readonly files: FileSystem,
    store: Store,
    private readonly page: Page,
  ) {
    this.jobs = new Jobs((job) => page.update({ job }));
    this.store = watchStore(store, {
      onFailure: (saveFailure) => page.update({ saveFailure }),
      compact: async () => {
        if (!this.session || !this.jobs.isIdle) return false;
        await this.session.library.compact();
        return true;
      },
    });
    this.host = {
      name: 'browser',
      files,
      store: this.store,
      ...withConsent(folder.id, (consent) => page.ask(consent)),
      log: (level, source, message) => this.note({ time: Date.now(), level, source, message: englishOf(message) }),
      pythonUrl: new URL(`../${import.meta.env.PYTHON_FOLDER}/`, location.href).href,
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
    this.session.library.onChange(this.changedSoon);
    new Dismissed(this.session.library).watch();
    this.services.clear();
    this.page.update({ generation: ++generation, saveFailure: undefined });
    this.changed();
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.jobs.stopAll();
    try {
      await this.session.close();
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

  job: Workspace['job'] = (label, work) => this.jobs.run(label, work).finally(() => this.changed());

  changed(): void {
    if (this.closed.aborted) return;
    this.page.update({ revision: ++revision, warnings: this.session.warnings });
  }

  publish(topic: string, payload?: unknown): void {
    this.page.publish(topic, payload);
  }

  replaceStore: Workspace['replaceStore'] = async (entries) => {
    const trial = createMemoryStore();
    await trial.commit(entries);
    const config = configOf(await loadConfigFiles(trial), this.folder.name);
    await (await openLibrary({ config, store: trial })).close();

    await this.job('Replacing the library', async () => {
      await this.session.library.save();
      this.closing.abort();
      await this.session.close();
      const keys = await this.store.keys('');
      const former = await Promise.all(keys.map(async (key) => [key, (await this.store.get(key)) ?? null] as const));
      try {
        await this.fill(entries);
        await this.open();
      } catch (cause) {
        await this.fill(former).finally(() => this.open());
        throw cause;
      }
    });
  };

  private async fill(entries: Parameters<Store['commit']>[0]): Promise<void> {
    const removals = (await this.store.keys('')).map((key) => [key, null] as const);
    await this.store.commit([...removals, ...entries]);
  }

  private note(entry: LogEntry): void {
    if (this.log.push(entry) > LOG_LENGTH) this.log.shift();
    this.publish('log', entry);
  }
}
