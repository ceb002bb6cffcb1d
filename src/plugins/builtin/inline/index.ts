import { ChardError, msg, reasonOf, toMessage } from '../../api/index.js';
import type { ComputedField, ConfigValue, Message, ModelKind, PluginContext, PluginManifest } from '../../api/index.js';
import { libraryFunctions } from './bridge.js';
import source from './fields.py?raw';

export const manifest: PluginManifest = {
  name: 'inline',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Defines fields of your own in Python, in item_fields and album_fields.',
  category: 'paths',
};

/** Bounds the columns that Python holds at once. */
const BATCH_SIZE = 20_000;

const SECTIONS = [
  ['item', 'item_fields'],
  ['item', 'pathfields'],
  ['album', 'album_fields'],
] as const;

interface Definition {
  kind: ModelKind;
  name: string;
  code: string;
}

interface Answers {
  values: (string | number | boolean | null)[];
  /** By row. */
  failures: [number, string][];
}

export async function setup(context: PluginContext): Promise<void> {
  const { config, library, add, log } = context;
  const definitions = SECTIONS.flatMap(([kind, key]) => definitionsIn(kind, key, config.sections[key]));
  if (definitions.length === 0) return;

  const userCode = definitions.map(({ kind, name, code }) => `# ${kind} field ${name}\n${code.trimEnd()}`).join('\n\n');
  const python = await context
    .python({ source, userCode, functions: libraryFunctions(library) })
    .catch((cause: Error) => {
      log.warning(msg('no-python-fields', 'its fields have no values: {reason}', { reason: reasonOf(cause) }));
      return cause;
    });

  function fieldOf(definition: Definition): ComputedField {
    const { kind, name } = definition;
    // A field that cannot run still exists, and fails: otherwise `$name` would end up in file names as typed.
    if (python instanceof Error)
      return failing(msg('no-python-field', '{name} has no value: {reason}', { name, reason: reasonOf(python) }));
    const mistake = python.call('define', JSON.stringify(definition));
    if (mistake) {
      const reason = { ...toMessage(mistake), code: 'python-mistake' };
      log.warning(reason);
      return failing(reason);
    }
    return {
      compute(ids) {
        const all = Array.from(ids);
        const typed = library.typeOf(kind, name) !== undefined;
        const batches = Array.from({ length: Math.ceil(all.length / BATCH_SIZE) }, (_, n) =>
          all.slice(n * BATCH_SIZE, (n + 1) * BATCH_SIZE),
        );
        return batches.flatMap((batch) => {
          const answers = JSON.parse(
            python.call('compute', JSON.stringify({ kind, name, typed, ids: batch })),
          ) as Answers;
          const results: ReturnType<ComputedField['compute']> = answers.values;
          const subjects = describe(
            context,
            kind,
            answers.failures.map(([row]) => batch[row] ?? 0),
          );
          answers.failures.forEach(
            ([row, message], n) =>
              (results[row] = new ChardError(pythonFailure(kind, batch[row] ?? 0, subjects[n] ?? '', message))),
          );
          return results;
        });
      },
    };
  }
  for (const definition of definitions) add.field(definition.kind, definition.name, fieldOf(definition));
}

function definitionsIn(kind: ModelKind, key: string, section: ConfigValue | undefined): Definition[] {
  if (section === undefined || section === null) return [];
  if (typeof section !== 'object' || Array.isArray(section))
    throw new ChardError(msg('bad-inline-section', '{key} must hold lines of "name: code"', { key }));
  return Object.entries(section).map(([name, code]) => {
    if (typeof code === 'object')
      throw new ChardError(
        msg('bad-inline-field', '{key}.{name} must be Python code; put it in quotes', { key, name }),
      );
    return { kind, name, code: typeof code === 'boolean' ? (code ? 'True' : 'False') : String(code) };
  });
}

function failing(reason: Message): ComputedField {
  const failure = new ChardError(reason);
  return { compute: (ids) => Array.from(ids, () => failure) };
}

/** `reason` is in Python's own words. */
const pythonFailure = (kind: ModelKind, id: number, name: string, reason: string): Message =>
  msg('python-failed', '{kind, select, album {{reason} (album {id}, {name})} other {{reason} (track {id}, {name})}}', {
    kind,
    id,
    name,
    reason,
  });

function describe({ library }: PluginContext, kind: ModelKind, ids: readonly number[]): string[] {
  if (ids.length === 0) return [];
  const [by, called] = kind === 'item' ? ['artist', 'title'] : ['albumartist', 'album'];
  const artists = library.column(kind, by, ids, { stored: true });
  const titles = library.column(kind, called, ids, { stored: true });
  return ids.map((_, n) => `${String(artists[n])} - ${String(titles[n])}`);
}
