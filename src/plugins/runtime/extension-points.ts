import { msg } from '../../i18n/message.js';
import { FIXED_FIELDS, type FieldType, type ModelKind } from '../../library/fields.js';
import { ChardError } from '../../util/errors.js';
import type { CommandCall, ExtensionPoints, LibraryView, PluginLog } from '../api/index.js';
import { guardField, guardRewrite, rowByRow, textOf } from './answers.js';
import { createAppPoints } from './app-points.js';
import { sealCall } from './facades/call.js';
import { sealLibrary } from './facades/library.js';
import { sealModel } from './facades/models.js';
import { createImportPoints } from './import-points.js';
import { needs } from './needs.js';
import type { PluginScope } from './scope.js';
import { checkCatalogue } from './translations.js';

const TYPE_KINDS: readonly FieldType['kind'][] = [
  'text',
  'key',
  'path',
  'boolean',
  'date',
  'duration',
  'list',
  'integer',
  'float',
];

/** Takes what a plugin adds. Its names and answers are checked, and its callbacks are handed facades. */
export function createExtensionPoints(scope: PluginScope, log: PluginLog): ExtensionPoints {
  const { plugin, into, guard } = scope;
  const claim = into.claim.bind(into);
  return {
    ...createAppPoints(scope),
    ...createImportPoints(scope),
    templateFunction(name, definition) {
      needs(definition, 'call', `add.templateFunction("${name}")`);
      claim('template function', name, definition, {
        ...definition,
        call: guard.naming((args, model, library) =>
          textOf(name, definition.call(args, sealModel(model), sealLibrary(library))),
        ),
      });
    },
    field(kind, name, definition) {
      const field = typeof definition === 'function' ? rowByRow(kind, definition) : definition;
      needs(field, 'compute', `add.field("${name}")`);
      claim(`${checkKind(kind)} field`, name, definition, guardField(name, field, guard));
    },
    rewrite(kind, field, rewrite) {
      into.rewrites.push({ kind: checkKind(kind), field, rewrite: guardRewrite(field, rewrite, guard) });
    },
    type(kind, field, type) {
      if (FIXED_FIELDS[checkKind(kind)].has(field)) {
        throw new ChardError(msg('fixed-type', '{field} is built in, and keeps its type', { field }));
      }
      if (!TYPE_KINDS.includes(type?.kind)) {
        const kinds = TYPE_KINDS.join(', ');
        throw new ChardError(
          msg('bad-type', 'the kind of the type of "{field}" must be one of {kinds}', { field, kinds }),
        );
      }
      claim(`${kind} field type`, field, type, type);
    },
    queryPrefix(prefix, definition) {
      const guarded = guard.naming((pattern: string) => guard.naming(definition(pattern)));
      claim('query prefix', prefix, definition, guarded);
    },
    namedQuery(kind, name, definition) {
      // Listed here, since a generator would only throw later.
      const guarded = guard.naming((pattern: string, library: LibraryView) => [
        ...definition(pattern, sealLibrary(library)),
      ]);
      claim(`${checkKind(kind)} query`, name, definition, guarded);
    },
    tagMapping: (mapping) => claim('tag mapping', mapping.field, mapping, mapping),
    command(command) {
      needs(command, 'run', `add.command("${command?.name}")`);
      const guarded = { ...command, run: guard.naming((call: CommandCall) => command.run(sealCall(plugin, call))) };
      for (const name of [command.name, ...(command.aliases ?? [])]) claim('command', name, command, guarded);
    },
    catalogue(locale, translations) {
      const catalogue = checkCatalogue(locale, translations, log.warning);
      if (catalogue) into.catalogues.push({ plugin, ...catalogue });
    },
    cleanup(cleanup) {
      into.cleanups.push(
        guard.reporting((reason) => msg('cleanup-failed', 'its cleanup failed: {reason}', { reason }), cleanup),
      );
    },
  };
}

function checkKind(kind: ModelKind): ModelKind {
  if (kind === 'item' || kind === 'album') return kind;
  throw new ChardError(msg('bad-kind', '"{kind}" is neither "item" nor "album"', { kind: String(kind) }));
}
