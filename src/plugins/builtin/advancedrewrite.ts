import { ChardError, msg, toMessage } from '../api/index.js';
import type { ConfigSection, ConfigValue, FieldValue, PluginContext, PluginManifest } from '../api/index.js';
import { addRules, fieldNamed, patternRule, type QueryRule, type Rule } from './rewrite/rules.js';

export const manifest: PluginManifest = {
  name: 'advancedrewrite',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Shows other values in the fields of the tracks that match a query.',
  category: 'paths',
};

const TWINS = new Map(['artist', 'artists', 'artist_sort', 'artists_sort'].map((field) => [field, `album${field}`]));

const isSection = (value: ConfigValue | undefined): value is ConfigSection =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function setup(context: PluginContext): void {
  const entries = context.options<ConfigValue[]>([]);
  addRules(
    context,
    entries.flatMap((entry) => rulesOf(context, entry)),
    TWINS,
  );
}

function rulesOf(context: PluginContext, entry: ConfigValue): Rule[] {
  if (!isSection(entry))
    throw new ChardError(
      msg('not-a-rule', '"{entry}" is no rule: write "- field pattern: replacement"', { entry: String(entry) }),
    );
  if (!('match' in entry)) {
    const pairs = Object.entries(entry);
    const [rule] = pairs[1] ?? [];
    if (rule !== undefined)
      throw new ChardError(msg('rule-needs-dash', 'the rule "{rule}" needs a dash (-) of its own', { rule }));
    return pairs.map(([key, value]) => patternRule(context, key, value));
  }
  const query = String(entry.match ?? '');
  const replacements = isSection(entry.replacements) ? Object.entries(entry.replacements) : [];
  if (replacements.length === 0)
    throw new ChardError(msg('rule-needs-replacements', 'the rule for "{query}" needs replacements', { query }));
  const matching = matcher(context, query);
  return replacements.map(([name, given]) => {
    const field = fieldNamed(context, name);
    return { field, matching, replacement: replacementFor(context, field, given) };
  });
}

function replacementFor({ library }: PluginContext, field: string, given: ConfigValue): FieldValue {
  const isList = library.typeOf('item', field)?.kind === 'list';
  if (isList && Array.isArray(given)) return given.map(String);
  if (typeof given === 'object')
    throw new ChardError(
      isList
        ? msg('replacement-not-list', 'the replacement for {field} must be a list', { field })
        : msg('replacement-not-value', 'the replacement for {field} must be one value', { field }),
    );
  return isList ? [String(given)] : library.parse('item', field, String(given));
}

function matcher({ library, on, log }: PluginContext, query: string): QueryRule['matching'] {
  // Only then are the other plugins' types and prefixes known.
  on('pluginload', () => {
    const mistake = library.queries.check('item', query).find(({ severity }) => severity === 'error');
    if (!mistake) return;
    log.error(
      msg('rule-cannot-match', 'the rule for "{query}" cannot match: {reason}', { query, reason: toMessage(mistake) }),
    );
  });
  // As in beets, an album is judged by its own fields: one track's title must not rename all of it.
  const [ofItems, ofAlbums] = [library.fieldNames('item'), library.fieldNames('album')];
  const fields = [...query.matchAll(/(?:^|\s)["']?(\w+):/g)].map(([, field = '']) => field);
  const tracksOnly = fields.some((field) => ofItems.includes(field) && !ofAlbums.includes(field));
  return (kind, among) => (kind === 'album' && tracksOnly ? [] : library.queries.ids(kind, query, { among, sort: [] }));
}
