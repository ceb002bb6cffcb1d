import * as v from 'valibot';
import { msg, type Message } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import type { Plugin, PluginCategory, PluginManifest } from '../api/index.js';
import { API_VERSION } from '../api/manifest.js';

const CATEGORIES: readonly PluginCategory[] = ['paths', 'queries', 'metadata', 'tags', 'import', 'library', 'other'];

export const PLUGIN_NAME = /^[a-z][a-z0-9_-]{0,63}$/;

/** The module exports no plugin at all. */
export class NotAPlugin extends ChardError {}

// Each schema's message is the case that `describeIssue` words.
const text = v.string('text');
const texts = v.array(text, 'list');

export const manifestSchema = v.object(
  {
    name: v.pipe(text, v.regex(PLUGIN_NAME, 'name')),
    version: text,
    authors: texts,
    description: text,
    category: v.picklist(CATEGORIES, 'category'),
    api: v.optional(v.pipe(v.number('version'), v.integer('version'), v.minValue(1, 'version'))),
    hosts: v.optional(v.array(v.picklist(['browser', 'node'], 'host'), 'list')),
    requires: v.optional(texts),
    network: v.optional(texts),
  },
  'missing',
);

const describeIssue = (issue: v.BaseIssue<unknown>): Message =>
  msg(
    'bad-manifest',
    '{expected, select, text {{key} must be text} list {{key} must be a list} name {{key} must be up to 64 lower-case letters, digits, _ and -, a letter first} category {{key} must be one of {categories}} version {{key} must be a whole number from 1} host {{key} must be browser or node} other {{key} is missing}}',
    {
      expected: issue.message,
      key: ['manifest', v.getDotPath(issue)].filter(Boolean).join('.'),
      categories: CATEGORIES.join(', '),
    },
  );

/** The plugin in a module: its own exports, or its default export. */
export function pluginOf(module: object): Plugin {
  const exported: unknown = 'manifest' in module || !('default' in module) ? module : module.default;
  const { manifest, setup } = (exported ?? {}) as Partial<Plugin>;
  // First, since a newer API may have other rules for all the rest.
  checkApi(manifest);
  if (!manifest || typeof setup !== 'function') {
    const reason = msg('not-a-plugin', 'a plugin must export `manifest` and `setup`');
    throw manifest || setup ? new ChardError(reason) : new NotAPlugin(reason);
  }
  const result = v.safeParse(manifestSchema, manifest);
  if (!result.success) throw new ChardError(describeIssue(result.issues[0]));
  return { manifest: result.output, setup: (context) => setup.call(exported, context) };
}

export function checkApi(manifest: Pick<PluginManifest, 'api'> | undefined): void {
  const needed = manifest?.api;
  if (typeof needed !== 'number' || needed <= API_VERSION) return;
  throw new ChardError(
    msg(
      'newer-api',
      'it needs version {needed} of the plugin API, and this Chard has version {present}; update Chard',
      {
        needed,
        present: API_VERSION,
      },
    ),
  );
}
