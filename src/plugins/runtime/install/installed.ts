import * as v from 'valibot';
import { msg } from '../../../i18n/message.js';
import { ChardError } from '../../../util/errors.js';
import type { Store } from '../../../platform/store.js';
import type { PluginManifest } from '../../api/index.js';
import { manifestSchema } from '../manifest.js';
import type { Bundle } from './bundle.js';

/** The manifest is kept beside the code, so that a plugin can be listed without being run. */
export interface InstalledPlugin extends Bundle {
  manifest: PluginManifest;
}

const PREFIX = 'plugin-';
const FORMAT = 1;

const recordSchema = v.object({
  format: v.literal(FORMAT),
  manifest: manifestSchema,
  entry: v.string(),
  modules: v.record(v.string(), v.string()),
});

export async function installedNames(store: Store): Promise<string[]> {
  return (await store.keys(PREFIX)).map((key) => key.slice(PREFIX.length));
}

export async function readInstalled(store: Store, name: string): Promise<InstalledPlugin | undefined> {
  const bytes = await store.get(PREFIX + name);
  try {
    return bytes && v.parse(recordSchema, JSON.parse(new TextDecoder().decode(bytes)));
  } catch (cause) {
    throw new ChardError(msg('damaged-plugin', 'its stored copy is damaged, or from a newer Chard; install it again'), {
      cause,
    });
  }
}

/** `null` removes it. */
export function writeInstalled(store: Store, name: string, plugin: InstalledPlugin | null): Promise<void> {
  const bytes = plugin && new TextEncoder().encode(JSON.stringify({ format: FORMAT, ...plugin }));
  return store.commit([[PREFIX + name, bytes]]);
}
