import { resolveAlias } from '../library/edits.js';
import { DERIVED_FIELDS, FIXED_FIELDS, type ModelKind } from '../library/fields.js';
import type { Command } from './types.js';

export const fieldsCommand: Command = {
  name: 'fields',
  help: 'list the fields that queries and templates can use',
  run({ session: { library }, console }) {
    const isFlexible = (kind: ModelKind, name: string): boolean =>
      ![FIXED_FIELDS, DERIVED_FIELDS, library.extensions.fields].some((fields) =>
        fields[kind].has(resolveAlias(kind, name)),
      );
    for (const flexible of [false, true]) {
      for (const kind of ['item', 'album'] as const) {
        console.print(`${kind === 'item' ? 'Item' : 'Album'} ${flexible ? 'flexible attributes' : 'fields'}:`);
        const names = library.fieldNames(kind).filter((name) => isFlexible(kind, name) === flexible);
        for (const name of names.sort()) console.print(`  ${name}`);
      }
    }
  },
};
