import type { Config, ConfigWarning } from '../../config/types.js';
import { ChardError, messageOf } from '../../util/errors.js';
import type { PluginManifest } from '../api/index.js';
import { DeclinedPlugin, MissingPlugin, type Catalog, type PluginOrigin } from './catalog.js';
import { createContext, type SharedContext } from './context.js';
import { checkConflicts, Contributions, PluginConflict, type Named } from './contributions.js';

/** So that a plugin which waits for ever cannot keep the library, and with it the manager, from opening. */
const SETUP_LIMIT_MS = 60_000;

/** What became of one name in the config's `plugins`. */
export interface PluginStatus {
  name: string;
  state: 'active' | 'missing' | 'declined' | 'failed';
  /** Why it is not active, in a sentence that names it. */
  problem?: string;
  origin?: PluginOrigin;
  manifest?: PluginManifest;
  /** The defaults of its config section. */
  defaults?: object;
  /** What it added under a name. */
  adds?: { point: keyof Named; name: string }[];
}

export interface LoadedPlugins {
  active: Contributions[];
  statuses: PluginStatus[];
  conflicts: PluginConflict[];
  warnings: ConfigWarning[];
  /** Of plugins that failed too: their sections are still in the config. */
  secrets: string[];
}

export const nothingLoaded = (): LoadedPlugins => ({
  active: [],
  statuses: [],
  conflicts: [],
  warnings: [],
  secrets: [],
});

/** Sets up a config's plugins in its order. One that fails leaves nothing behind but its status. */
export async function loadPlugins(config: Config, catalog: Catalog, around: SharedContext): Promise<LoadedPlugins> {
  const loaded = nothingLoaded();
  for (const name of new Set(config.plugins)) {
    const status: PluginStatus = { name, state: 'active' };
    const added = new Contributions(name);
    const { context, seal } = createContext(added, config, around, (warning) => loaded.warnings.push(warning));
    try {
      const { plugin, origin } = await catalog.load(name, config);
      Object.assign(status, { origin, manifest: plugin.manifest });
      checkNeeds(plugin.manifest, around.host.name, loaded.active);
      await (origin === 'built-in' ? plugin.setup(context) : withinLimit(plugin.setup(context)));
      if (origin !== 'built-in') await checkCommands(added, around);
      checkConflicts(loaded.active, added);
      loaded.active.push(added);
      status.adds = added.claims.map(({ point, name }) => ({ point, name }));
    } catch (cause) {
      if (cause instanceof PluginConflict) loaded.conflicts.push(cause);
      const missing = cause instanceof MissingPlugin;
      status.state = missing ? 'missing' : cause instanceof DeclinedPlugin ? 'declined' : 'failed';
      status.problem = missing ? cause.message : `The plugin ${name} was not loaded: ${messageOf(cause)}`;
      loaded.warnings.push({ key: 'plugins', message: status.problem });
      await withdraw([added]);
    }
    seal();
    loaded.statuses.push({ ...status, defaults: added.defaults });
    loaded.secrets.push(...added.secrets);
  }
  return loaded;
}

export async function withdraw(plugins: readonly Contributions[]): Promise<void> {
  for (const cleanup of plugins.flatMap(({ cleanups }) => cleanups).reverse()) await cleanup();
}

function checkNeeds({ hosts, requires = [] }: PluginManifest, host: 'browser' | 'node', active: Contributions[]): void {
  if (hosts && !hosts.includes(host)) {
    throw new ChardError(`it does not run ${host === 'node' ? 'under Node' : 'in the browser'}`);
  }
  const absent = requires.filter((name) => !active.some(({ plugin }) => plugin === name));
  if (absent.length > 0) throw new ChardError(`it needs ${absent.join(' and ')} to be loaded before it`);
}

/** Chard's own command would answer in its place. */
async function checkCommands({ claims }: Contributions, around: SharedContext): Promise<void> {
  const names = claims.filter(({ point }) => point === 'command').map(({ name }) => name);
  if (names.length === 0) return;
  const builtIn = await around.builtInCommands();
  const taken = builtIn.flatMap(({ name, aliases = [] }) => [name, ...aliases]).find((name) => names.includes(name));
  if (taken) throw new ChardError(`Chard has a command "${taken}" of its own`);
}

async function withinLimit(setup: void | Promise<void>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(
      () => reject(new ChardError(`its setup took over ${SETUP_LIMIT_MS / 1000} seconds`)),
      SETUP_LIMIT_MS,
    );
  });
  await Promise.race([setup, late]).finally(() => clearTimeout(timer));
}
