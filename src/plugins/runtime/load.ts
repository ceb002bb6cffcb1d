import type { Config, ConfigWarning } from '../../config/types.js';
import { msg, type Message } from '../../i18n/message.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import type { HostName, PluginManifest } from '../api/index.js';
import { DeclinedPlugin, MissingPlugin, type Catalog, type PluginOrigin } from './catalog.js';
import { createContext, type SharedContext } from './context.js';
import { checkConflicts, Contributions, PluginConflict, type Named } from './contributions.js';
import { checkCommands, replacedCommands, type CommandNames } from './precedence.js';

/** So that a plugin which waits for ever cannot keep the library, and with it the manager, from opening. */
const SETUP_LIMIT_MS = 60_000;

/** What became of one name in the config's `plugins`. */
export interface PluginStatus {
  name: string;
  state: 'active' | 'missing' | 'declined' | 'failed';
  /** Why it is not active, in a sentence that names it. */
  problem?: Message;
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

export interface LoadContext extends SharedContext {
  readonly catalog: Catalog;
  /** Chard's own. Asked for only when a user's plugin adds a command. */
  builtInCommands(): Promise<readonly CommandNames[]>;
}

/** Sets up a config's plugins in its order. One that fails leaves nothing behind but its status. */
export async function loadPlugins(config: Config, shared: LoadContext): Promise<LoadedPlugins> {
  const loaded = nothingLoaded();
  const warn = (warning: ConfigWarning): void => void loaded.warnings.push(warning);
  for (const name of new Set(config.plugins)) {
    const status: PluginStatus = { name, state: 'active' };
    const added = new Contributions(name);
    const { context, endSetup } = createContext(added, config, shared, warn);
    try {
      const { plugin, origin } = await shared.catalog.load(name, config, (warning) => warn({ key: name, ...warning }));
      Object.assign(status, { origin, manifest: plugin.manifest });
      added.manifest = plugin.manifest;
      added.isBuiltIn = origin === 'built-in';
      checkNeeds(plugin.manifest, context.host, loaded.active);
      await (added.isBuiltIn ? plugin.setup(context) : withinLimit(plugin.setup(context)));
      checkCommands(added);
      checkConflicts(loaded.active, added);
      loaded.active.push(added);
      status.adds = added.claims.map(({ point, name }) => ({ point, name }));
    } catch (cause) {
      if (cause instanceof PluginConflict) loaded.conflicts.push(cause);
      const missing = cause instanceof MissingPlugin;
      const reason = reasonOf(cause);
      status.state = missing ? 'missing' : cause instanceof DeclinedPlugin ? 'declined' : 'failed';
      status.problem = missing
        ? reason
        : { ...msg('not-loaded', 'The plugin {name} was not loaded: {reason}', { name, reason }), code: reason.code };
      warn({ key: 'plugins', ...status.problem });
      await withdraw([added]);
    }
    endSetup();
    loaded.statuses.push({ ...status, defaults: added.defaults });
    loaded.secrets.push(...added.secrets);
  }
  (await replacedCommands(loaded.active, shared.builtInCommands)).forEach(warn);
  return loaded;
}

export async function withdraw(plugins: readonly Contributions[]): Promise<void> {
  for (const cleanup of plugins.flatMap(({ cleanups }) => cleanups).reverse()) await cleanup();
}

function checkNeeds({ hosts, requires = [] }: PluginManifest, host: HostName, active: Contributions[]): void {
  if (hosts && !hosts.includes(host)) {
    throw new ChardError(
      msg('wrong-host', '{host, select, node {it does not run under Node} other {it does not run in the browser}}', {
        host,
      }),
    );
  }
  const absent = requires.filter((name) => !active.some(({ plugin }) => plugin === name));
  if (absent.length === 0) return;
  throw new ChardError(
    msg('needs-plugins', 'it needs {plugins} to be loaded before it', { plugins: absent.join(', ') }),
  );
}

async function withinLimit(setup: void | Promise<void>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(
      () =>
        reject(
          new ChardError(
            msg('slow-setup', 'its setup took over {seconds} seconds', { seconds: SETUP_LIMIT_MS / 1000 }),
          ),
        ),
      SETUP_LIMIT_MS,
    );
  });
  await Promise.race([setup, late]).finally(() => clearTimeout(timer));
}
