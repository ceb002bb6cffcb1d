import type { PluginContext, PluginManifest } from '../../api/index.js';
import { addRules, patternRule } from './rules.js';

export const manifest: PluginManifest = {
  name: 'rewrite',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Shows one name for several spellings, so that they share a folder.',
  category: 'paths',
};

export function setup(context: PluginContext): void {
  const rules = Object.entries(context.options({})).map(([key, value]) => patternRule(context, key, value));
  addRules(context, rules, new Map([['artist', 'albumartist']]));
}
