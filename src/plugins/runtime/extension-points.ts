import { FIXED_FIELDS, type FieldType, type ModelKind } from '../../library/fields.js';
import { ChardError } from '../../util/errors.js';
import { guardField, guardRewrite, rowByRow, textOf } from './answers.js';
import type { ExtensionPoints, MetadataSource, PromptChoice } from '../api/index.js';
import { createAppPoints } from './app-points.js';
import type { Guard } from './guard.js';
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

/** Takes what a plugin adds. Outside plugins have no compiler behind them, so their names and answers are checked. */
export function createExtensionPoints(scope: PluginScope): ExtensionPoints {
  const { into, guard } = scope;
  const claim = into.claim.bind(into);
  return {
    ...createAppPoints(scope),
    templateFunction(name, definition) {
      needs(definition, 'call', `the template function "${name}"`);
      claim('template function', name, definition, {
        ...definition,
        call: guard.naming((args, model, library) => textOf(name, definition.call(args, model, library))),
      });
    },
    field(kind, name, definition) {
      const field = typeof definition === 'function' ? rowByRow(kind, definition) : definition;
      needs(field, 'compute', `the field "${name}"`);
      claim(`${checkKind(kind)} field`, name, definition, guardField(name, field, guard));
    },
    rewrite(kind, field, rewrite) {
      into.rewrites.push({ kind: checkKind(kind), field, rewrite: guardRewrite(field, rewrite, guard) });
    },
    type(kind, field, type) {
      if (FIXED_FIELDS[checkKind(kind)].has(field)) throw new ChardError(`${field} is built in, and keeps its type`);
      if (!TYPE_KINDS.includes(type?.kind)) {
        throw new ChardError(`the kind of the type of "${field}" must be one of ${TYPE_KINDS.join(', ')}`);
      }
      claim(`${kind} field type`, field, type, type);
    },
    queryPrefix(prefix, definition) {
      const guarded = guard.naming((pattern: string) => guard.naming(definition(pattern)));
      claim('query prefix', prefix, definition, guarded);
    },
    namedQuery(kind, name, definition) {
      // Listed here, since a generator would only throw later.
      const guarded = guard.naming<Parameters<typeof definition>, number[]>((...args) => [...definition(...args)]);
      claim(`${checkKind(kind)} query`, name, definition, guarded);
    },
    tagMapping: (mapping) => claim('tag mapping', mapping.field, mapping, mapping),
    command(command) {
      needs(command, 'run', `the command "${command.name}"`);
      const guarded = { ...command, run: guard.naming(command.run.bind(command)) };
      for (const name of [command.name, ...(command.aliases ?? [])]) claim('command', name, command, guarded);
    },
    importStage(stage) {
      needs(stage, 'run', 'an import stage');
      into.stages.push({ ...stage, run: guard.reporting('its import stage', stage.run.bind(stage)) });
    },
    importChoice: (choice) => void into.choices.push(guardChoice(choice, guard)),
    metadataSource: (source) => claim('metadata source', source.name, source, guardSource(source, guard)),
    distanceTerm(term) {
      const what = `the distance term "${term.key}"`;
      claim('distance term', term.key, term, {
        ...term,
        track: term.track && guard.reporting(what, term.track.bind(term)),
        album: term.album && guard.reporting(what, term.album.bind(term)),
      });
    },
    coverProvider(provider) {
      needs(provider, 'find', `the cover provider "${provider.name}"`);
      const find = guard.reporting(`the cover provider "${provider.name}"`, provider.find.bind(provider));
      into.coverProviders.push({ name: provider.name, find: async (request) => find(request) });
    },
    catalogue: (locale, translations) => void into.catalogues.push(checkCatalogue(scope.plugin, locale, translations)),
    cleanup: (cleanup) => void into.cleanups.push(guard.reporting('its cleanup', cleanup)),
  };
}

export function guardChoice(choice: PromptChoice, guard: Guard): PromptChoice {
  needs(choice, 'run', 'an import choice');
  return { ...choice, run: guard.reporting(`its choice "${choice.label}"`, choice.run.bind(choice)) };
}

/** Its failures go through to the importer, which must tell them from "no match". */
function guardSource(source: MetadataSource, guard: Guard): MetadataSource {
  return new Proxy({} as MetadataSource, {
    get(_, key): unknown {
      const member: unknown = Reflect.get(source, key);
      if (typeof member !== 'function') return member;
      return guard.naming(async (...args: unknown[]): Promise<unknown> => Reflect.apply(member, source, args));
    },
  });
}

function checkKind(kind: ModelKind): ModelKind {
  if (kind !== 'item' && kind !== 'album') throw new ChardError(`"${String(kind)}" is neither "item" nor "album"`);
  return kind;
}
