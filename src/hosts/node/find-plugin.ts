import { statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Config } from '../../config/types.js';
import { ignoring } from './durable.js';

/** The URL of the first `NAME.js`, `NAME.mjs` or `NAME/index.js` in a folder of `pluginpath`. */
export async function findPlugin(
  name: string,
  { pluginpath }: Pick<Config, 'pluginpath'>,
): Promise<string | undefined> {
  if (!/^\w[\w.-]*$/.test(name)) return undefined;
  const file = pluginpath
    .flatMap((folder) => ['.js', '.mjs', '/index.js', '/index.mjs'].map((ending) => join(folder, name + ending)))
    .find((path) => ignoring(['ENOENT', 'ENOTDIR', 'EACCES'], () => statSync(path).isFile()));
  return file && pathToFileURL(file).href;
}
