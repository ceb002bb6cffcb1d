import type { PluginContext, PluginManifest } from '../../api/index.js';
import { convertCommand } from './command.js';
import { convertOnImport, keepOnImport } from './importing.js';

export const manifest: PluginManifest = {
  name: 'convert',
  version: '1.0.0',
  authors: ['The Chard authors'],
  description: 'Converts tracks to other formats, and keeps a device in step with a search or a playlist.',
  category: 'library',
};

export function setup(context: PluginContext): void {
  const settings = context.options(context.convert.defaults);
  context.add.command(convertCommand(context, settings));
  if (settings.pretend) return;
  if (settings.auto) convertOnImport(context, settings);
  if (settings.auto_keep) keepOnImport(context, settings);
}
