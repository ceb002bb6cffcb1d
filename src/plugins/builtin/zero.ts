import { ChardError, labelled, msg } from '../api/index.js';
import type { FieldValue, Item, PluginContext, PluginManifest, Regex, RowChange, Step, Values } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'zero',
  version: '1.0.0',
  authors: ['The Chard authors'],
  description: "Keeps chosen fields, or values that match a pattern, out of files' tags.",
  category: 'tags',
};

const DEFAULTS = {
  auto: true,
  fields: [] as string[],
  keep_fields: [] as string[],
  update_database: false,
  omit_single_disc: false,
};
const IMAGES = 'images';
const LABEL = msg('zero-fields', 'Zero fields');

interface Rules {
  /** A field with no patterns is always removed. */
  patterns: Map<string, Regex[]>;
  images: boolean;
  unknown: string[];
}

function readRules(context: PluginContext, options: typeof DEFAULTS & Record<string, unknown>): Rules {
  const known = context.tagFields();
  // `genre` stands for `genres`, and `albumtype` shares its tag with `albumtypes`.
  const meant = (name: string): string[] =>
    name === 'art' || name === IMAGES
      ? [IMAGES]
      : [name, `${name}s`, name.replace(/s$/, '')].filter((field) => known.has(field));
  const { fields, keep_fields } = options;
  if (fields.length > 0 && keep_fields.length > 0)
    throw new ChardError(msg('zero-both-lists', 'give either fields or keep_fields, not both'));
  const kept = new Set(keep_fields.flatMap(meant));
  const zeroed =
    keep_fields.length > 0 ? [...known, IMAGES].filter((field) => !kept.has(field)) : fields.flatMap(meant);
  const patternsOf = (field: string): Regex[] =>
    Object.keys(options)
      .filter((name) => !(name in DEFAULTS) && meant(name).includes(field))
      .flatMap((name) => (options[name] as string[]).map((pattern) => context.regex(pattern, { ignoreCase: true })));
  return {
    patterns: new Map(zeroed.filter((field) => field !== IMAGES).map((field) => [field, patternsOf(field)])),
    images: zeroed.includes(IMAGES),
    unknown: [...fields, ...keep_fields].filter((name) => meant(name).length === 0),
  };
}

export function setup(context: PluginContext): void {
  const section = context.config.sections.zero;
  const patternOptions = Object.keys(typeof section === 'object' ? (section ?? {}) : {}).map((name) => [name, []]);
  const options = context.options({ ...(Object.fromEntries(patternOptions) as Record<string, unknown>), ...DEFAULTS });
  let rules = readRules(context, options);
  // Plugins that load later may add fields to tags.
  context.on('pluginload', () => {
    rules = readRules(context, options);
    for (const name of rules.unknown)
      context.log.warning(msg('not-a-tag-field', '{name} is not a field that tags hold', { name }));
  });

  /** `null` for each field to remove, given what is about to be written over the track's own values. */
  function removals(item: Item, written: Values = {}): Record<string, null> {
    const valueOf = (field: string): FieldValue | undefined => (field in written ? written[field] : item.stored(field));
    const matches = ([field, patterns]: [string, Regex[]]): boolean =>
      patterns.length === 0 ||
      [valueOf(field) ?? []].flat().some((value) => patterns.some((pattern) => pattern.test(String(value))));
    const fields = [...rules.patterns].filter(matches).map(([field]) => field);
    if (options.omit_single_disc && valueOf('disctotal') === 1) fields.push('disc', 'disctotal');
    return Object.fromEntries(fields.map((field) => [field, null]));
  }

  const rowsFor = (item: Item): RowChange[] =>
    options.update_database ? [context.library.editing('item', item.id, removals(item)) ?? []].flat() : [];

  if (options.auto) {
    context.on('write', (event) => {
      Object.assign(event.tags, removals(event.item, event.tags));
      if (rules.images) event.pictures ??= [];
    });
    context.on('after_write', async ({ item }) => {
      const rows = rowsFor(item);
      if (rows.length > 0)
        await context.changes.apply({ ...labelled(LABEL), steps: [{ kind: 'rows', rows }], notes: [] });
    });
  }

  context.add.command({
    name: 'zero',
    help: "remove the configured fields from files' tags",
    usage: '[QUERY]',
    async run({ apply, console, query }) {
      if (rules.patterns.size === 0 && !rules.images && !options.omit_single_disc) {
        throw new ChardError(
          msg('zero-no-fields', 'no fields are named: set zero.fields or zero.keep_fields in the config'),
        );
      }
      if (!query && !(await console.confirm('Remove fields for all items?', true))) return;
      const steps = context.library.items(query).flatMap((item): Step[] => {
        const tags = removals(item);
        if (Object.keys(tags).length === 0 && !rules.images) return [];
        return [
          {
            kind: 'tags',
            item: item.id,
            path: item.path,
            tags,
            pictures: rules.images ? [] : undefined,
            rows: rowsFor(item),
          },
        ];
      });
      await apply({ ...labelled(LABEL), steps, notes: [] });
    },
  });
}
