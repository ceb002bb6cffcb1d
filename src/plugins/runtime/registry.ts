import PQueue from 'p-queue';
import type { Config, ConfigWarning } from '../../config/types.js';
import type { ImportExtensions } from '../../importer/types.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Host } from '../../platform/host.js';
import type { Emitter } from '../../util/events.js';
import type { Command, PluginEvents, PluginManifest, TagMapping } from '../api/index.js';
import { Catalog, type CatalogEntry } from './catalog.js';
import { named, type Named } from './contributions.js';
import { joinExtensions } from './extensions.js';
import { withSealedEvent } from './facades/events.js';
import {
  loadPlugins,
  nothingLoaded,
  withdraw,
  type LoadContext,
  type LoadedPlugins,
  type PluginStatus,
} from './load.js';
import { pluginCommands } from './precedence.js';
import { Standby } from './standby.js';
import type { PluginCatalogue } from './translations.js';

export type { CatalogEntry, PluginStatus };

/** What the active plugins add up to. It is replaced as a whole, so nobody sees half a config. */
interface Additions {
  /** One for each name in the config's `plugins`. */
  readonly statuses: readonly PluginStatus[];
  readonly warnings: readonly ConfigWarning[];
  readonly commands: readonly Command[];
  readonly importing: ImportExtensions;
  readonly tagMappings: readonly TagMapping[];
  /** In the config's order. */
  readonly catalogues: readonly PluginCatalogue[];
  /** What they added under a name, in the config's order. */
  added<Point extends keyof Named>(point: Point): ReadonlyMap<string, Named[Point]>;
  /** Dotted config keys whose values must not be shown. */
  readonly secrets: readonly string[];
}

export interface PluginRegistry extends Additions, Emitter<PluginEvents> {
  /** Sets up the config's plugins, withdraws the earlier ones, and hands the library both config and extensions. */
  configure(config: Config): Promise<void>;
  /** The built-in and installed plugins, active or not. */
  available(): Promise<CatalogEntry[]>;
  /** The actions of these plugins, by id. A built-in one that is off is set up for them, and hears no events. */
  standby(names: readonly string[]): Promise<ReadonlyMap<string, Named['action']>>;
  /** Stores a plugin, once the user agrees to run it. It is active when a config names it. */
  install(file: File): Promise<PluginManifest>;
  uninstall(name: string): Promise<void>;
  /** Hears of the tracks that plugins want played. Returns the way to stop. */
  onEnqueue(listener: (ids: readonly number[]) => void): () => void;
  /** Hears that a plugin changed its saved settings. Returns the way to stop. */
  onSettings(listener: () => void): () => void;
  close(): Promise<void>;
}

export interface RegistryOptions extends Pick<LoadContext, 'operations' | 'builtInCommands'> {
  readonly host: Host;
  readonly library: LibraryCore;
}

export function createPluginRegistry(options: RegistryOptions): PluginRegistry {
  const { host, library, operations, builtInCommands } = options;
  const catalog = new Catalog(host);
  const players = new Set<(ids: readonly number[]) => void>();
  const settingsWatchers = new Set<() => void>();
  let loaded = nothingLoaded();
  let listeners = new Map<string, { listener: (event: never) => unknown }[]>();
  const configuring = new PQueue({ concurrency: 1 });
  /** Nobody waits for `database_change`, so `close` does. */
  const announcing = new PQueue();

  async function tell(name: string, event: object): Promise<never[]> {
    const answers = [];
    for (const { listener } of listeners.get(name) ?? []) {
      const answer = await listener(event as never);
      if (answer !== undefined && answer !== null) answers.push(answer);
    }
    return answers as never[];
  }

  const events: Emitter<PluginEvents> = {
    async emit(name, event) {
      if (!listeners.has(name)) return [];
      return (await withSealedEvent(name, event, (sealed) => tell(name, sealed))) as never[];
    },
    listens: (name) => listeners.has(name),
  };
  const shared: LoadContext = {
    catalog,
    operations,
    builtInCommands,
    sources: () => registry.importing.sources,
    // What a plugin emits holds nothing but what it was handed.
    emit: tell,
    settingsChanged: () => settingsWatchers.forEach((watcher) => watcher()),
    enqueue: (ids) => players.forEach((player) => player(Array.from(ids))),
  };
  const stopAnnouncing = library.onChange((changes) => {
    if (events.listens('database_change')) void announcing.add(() => events.emit('database_change', { changes }));
  });

  function takeUp(next: LoadedPlugins): LoadedPlugins {
    const earlier = loaded;
    loaded = next;
    listeners = new Map();
    for (const entry of next.active.flatMap((plugin) => plugin.listeners)) {
      listeners.set(entry.event, [...(listeners.get(entry.event) ?? []), entry]);
    }
    Object.assign(registry, additionsOf(next, events));
    return earlier;
  }

  async function configure(config: Config): Promise<void> {
    const next = await loadPlugins(config, shared);
    try {
      const failed = next.statuses.filter(({ state }) => state === 'failed').map(({ name }) => name);
      library.configure(config, { ...joinExtensions(next.active, next.conflicts), failed });
    } catch (cause) {
      await withdraw(next.active);
      throw cause;
    }
    await withdraw(takeUp(next).active);
    await events.emit('pluginload', { plugins: next.active.map(({ plugin }) => plugin) });
    await events.emit('library_opened', {});
  }

  const standby = new Standby(shared);
  async function actionsOf(names: readonly string[]): Promise<Map<string, Named['action']>> {
    const plugins = await Promise.all(
      names.map(
        async (name) => loaded.active.find(({ plugin }) => plugin === name) ?? standby.get(name, library.config),
      ),
    );
    return named(
      plugins.filter((plugin) => plugin !== undefined),
      'action',
    );
  }

  const registry: PluginRegistry = {
    ...additionsOf(loaded, events),
    ...events,
    configure: (config) => configuring.add(() => configure(config)),
    available: () => catalog.list(),
    standby: (names) => configuring.add(() => actionsOf(names)),
    install: (file) => catalog.install(file),
    uninstall: (name) => catalog.uninstall(name),
    onEnqueue: (listener) => subscribe(players, listener),
    onSettings: (listener) => subscribe(settingsWatchers, listener),
    async close() {
      stopAnnouncing();
      await Promise.all([configuring.onIdle(), announcing.onIdle()]);
      await withdraw(takeUp(nothingLoaded()).active);
      await standby.close();
    },
  };
  return registry;
}

function subscribe<Listener>(listeners: Set<Listener>, listener: Listener): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function additionsOf({ active, statuses, warnings, secrets }: LoadedPlugins, events: Emitter<PluginEvents>): Additions {
  return {
    statuses,
    warnings,
    secrets,
    commands: pluginCommands(active),
    tagMappings: [...named(active, 'tag mapping').values()],
    catalogues: active.flatMap(({ catalogues }) => catalogues),
    added: (point) => named(active, point),
    importing: {
      sources: [...named(active, 'metadata source').values()],
      distanceTerms: [...named(active, 'distance term').values()],
      coverProviders: active.flatMap(({ coverProviders }) => coverProviders),
      stages: active.flatMap(({ stages }) => stages),
      choices: active.flatMap(({ choices }) => choices),
      events,
    },
  };
}
