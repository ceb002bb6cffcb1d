import * as v from 'valibot';
import { ChardError } from '../../util/errors.js';
import type { Plugin, PluginCategory, PluginManifest } from '../api/index.js';

const CATEGORIES: readonly PluginCategory[] = ['paths', 'queries', 'metadata', 'tags', 'import', 'library', 'other'];

export const PLUGIN_NAME = /^[a-z][a-z0-9_-]{0,63}$/;

const text = v.string('must be text');
const texts = v.array(text, 'must be a list');

export const manifestSchema = v.object(
  {
    name: v.pipe(text, v.regex(PLUGIN_NAME, 'must be up to 64 lower-case letters, digits, _ and -, a letter first')),
    version: text,
    authors: texts,
    description: text,
    category: v.picklist(CATEGORIES, `must be one of ${CATEGORIES.join(', ')}`),
    hosts: v.optional(v.array(v.picklist(['browser', 'node'], 'must be browser or node'), 'must be a list')),
    requires: v.optional(texts),
  },
  'is missing',
);

/** The plugin in a module: its own exports, or its default export. */
export function pluginOf(module: object): Plugin {
  const exported: unknown = 'manifest' in module || !('default' in module) ? module : module.default;
  const { manifest, setup } = (exported ?? {}) as Partial<Plugin>;
  if (!manifest || typeof setup !== 'function') throw new ChardError('a plugin must export `manifest` and `setup`');
  return { manifest: checkManifest(manifest), setup: (context) => setup.call(exported, context) };
}

function checkManifest(manifest: unknown): PluginManifest {
  const result = v.safeParse(manifestSchema, manifest);
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new ChardError(`${['manifest', v.getDotPath(issue)].filter(Boolean).join('.')} ${issue.message}`);
}
