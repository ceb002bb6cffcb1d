import type { PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'tmep',
  version: '1.0.0',
  authors: ['Chard'],
  description: "Adds tmep's template functions, such as %shorten, %initial, %num and %sanitize.",
  category: 'paths',
};

export function setup({ add, library }: PluginContext): void {
  for (const [name, definition] of library.templates.tmepFunctions) add.templateFunction(name, definition);
}
