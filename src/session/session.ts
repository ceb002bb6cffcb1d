import { openChanges } from '../changes/changes.js';
import type { Changes } from '../changes/types.js';
import type { Config } from '../config/types.js';
import { openLibrary } from '../library/open.js';
import { createPluginRegistry } from '../plugins/registry.js';
import type { Host, Session } from './types.js';

/** Opens the library that the host's store holds, and touches no file of the music folder. */
export async function openSession(host: Host, config: Config): Promise<Session> {
  const { files, store } = host;
  const library = await openLibrary({ config, store });
  const plugins = createPluginRegistry({ host, library, changes: (): Changes => changes });
  const changes = await openChanges({ library, files, store, events: plugins, tagMappings: () => plugins.tagMappings });

  const session: Session = {
    host,
    library,
    plugins,
    changes,
    get config() {
      return library.config;
    },
    get warnings() {
      return [...library.config.warnings, ...plugins.warnings];
    },
    configure: (next) => plugins.configure(next),
    async close() {
      await plugins.close();
      await library.close();
    },
  };
  try {
    await session.configure(config);
  } catch (cause) {
    await session.close();
    throw cause;
  }
  return session;
}
