import { ChardError, msg } from '../api/index.js';
import type { FieldType, PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'types',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Makes flexible fields numbers, dates or yes/no values, so that they sort and take ranges.',
  category: 'library',
};

const TYPES = new Map<unknown, FieldType>([
  ['int', { kind: 'integer' }],
  ['float', { kind: 'float', digits: 1 }],
  ['bool', { kind: 'boolean' }],
  ['date', { kind: 'date' }],
]);

export function setup({ options, add }: PluginContext): void {
  for (const [field, name] of Object.entries(options({}))) {
    const type = TYPES.get(name);
    if (!type)
      throw new ChardError(
        msg('bad-field-type', 'types.{field} must be int, float, bool or date, not {value}', {
          field,
          value: JSON.stringify(name),
        }),
      );
    add.type('item', field, type);
    add.type('album', field, type);
  }
}
