import type { Config } from '../../config/types.js';
import { msg } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';
import { builtInPlugin } from './catalog.js';
import { createContext, type SharedContext } from './context.js';
import { Contributions } from './contributions.js';
import { withdraw } from './load.js';

/** Built-in plugins that are set up for their actions alone. Nothing else that they add is ever used. */
export class Standby {
  private readonly ready = new Map<string, { config: Config; added: Contributions }>();

  constructor(private readonly shared: SharedContext) {}

  /** `undefined` for a name that is not built in, or a plugin that fails, which is logged. */
  async get(name: string, config: Config): Promise<Contributions | undefined> {
    const earlier = this.ready.get(name);
    if (earlier?.config === config) return earlier.added;
    const added = await this.setUp(name, config);
    if (!added) return undefined;
    this.ready.set(name, { config, added });
    // Only now, so that its running jobs go on.
    if (earlier) await withdraw([earlier.added]);
    return added;
  }

  async close(): Promise<void> {
    await withdraw([...this.ready.values()].map(({ added }) => added));
    this.ready.clear();
  }

  private async setUp(name: string, config: Config): Promise<Contributions | undefined> {
    const plugin = await builtInPlugin(name);
    if (!plugin) return undefined;
    const { host } = this.shared.operations();
    const added = Object.assign(new Contributions(name), { manifest: plugin.manifest, isBuiltIn: true });
    const { context, endSetup } = createContext(added, config, this.shared, (text) => host.log('warning', name, text));
    try {
      await plugin.setup(context);
      return added;
    } catch (cause) {
      const reason = reasonOf(cause);
      host.log('error', name, msg('not-loaded', 'The plugin {name} was not loaded: {reason}', { name, reason }));
      await withdraw([added]);
      return undefined;
    } finally {
      endSetup();
    }
  }
}
