import type { ComputedField, Extensions } from '../../library/extensions.js';
import type { FieldValue, ModelKind } from '../../library/fields.js';
import type { FieldRewrite } from '../api/index.js';
import { named, type Contributions, type PluginConflict } from './contributions.js';

const byKind = <Value>(make: (kind: ModelKind) => Value): Record<ModelKind, Value> => ({
  item: make('item'),
  album: make('album'),
});

/** A function or field that two plugins contest fails wherever it is used, so that neither's answer names a file. */
export function joinExtensions(all: readonly Contributions[], conflicts: readonly PluginConflict[]): Extensions {
  const templateFunctions = named(all, 'template function');
  const fields = byKind((kind) => fieldsOf(all, kind));
  for (const conflict of conflicts) {
    const { point, name } = conflict.claim;
    const fail = (): never => {
      throw conflict;
    };
    const failing: ComputedField = { compute: (ids) => Array.from(ids, () => conflict) };
    if (point === 'template function') templateFunctions.set(name, { call: fail });
    if (point === 'item field') fields.item.set(name, failing);
    if (point === 'album field') fields.album.set(name, failing);
  }
  return {
    templateFunctions,
    fields,
    types: byKind((kind) => named(all, `${kind} field type`)),
    queryPrefixes: named(all, 'query prefix'),
    namedQueries: byKind((kind) => named(all, `${kind} query`)),
  };
}

function fieldsOf(all: readonly Contributions[], kind: ModelKind): Map<string, ComputedField> {
  const fields = named(all, `${kind} field`);
  for (const { field, rewrite } of all.flatMap(({ rewrites }) => rewrites).filter((step) => step.kind === kind)) {
    fields.set(field, rewritten(fields.get(field) ?? storedField(kind, field), rewrite));
  }
  return fields;
}

function storedField(kind: ModelKind, field: string): ComputedField {
  return {
    compute: (ids, library) => library.column(kind, field, ids, { stored: true }).map((value) => value ?? null),
  };
}

function rewritten(base: ComputedField, rewrite: FieldRewrite): ComputedField {
  return {
    compute(ids, library) {
      const before = base.compute(ids, library);
      const values = before.map((value): FieldValue => (value instanceof Error ? null : value));
      try {
        const after = rewrite(values, ids);
        return before.map((value, row) => (value instanceof Error ? value : (after[row] ?? null)));
      } catch (failure) {
        return before.map(() => failure as Error);
      }
    },
  };
}
