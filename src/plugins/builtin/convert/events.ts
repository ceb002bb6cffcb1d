import { resolve } from '../../api/index.js';
import type { Item, PluginContext } from '../../api/index.js';

/** Tells plugins of each file that has been made, by its full path. */
export const announce =
  (context: PluginContext) =>
  async ({ path, supersedes = false }: { path: string; supersedes?: boolean }, item: Item): Promise<void> => {
    const dest = /^(\/|[a-z]:\/)/i.test(path) ? path : resolve(context.config.directory, path);
    await context.emit('after_convert', { item, dest, keepnew: supersedes });
  };
