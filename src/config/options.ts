// What each option accepts. Most follow from the type of their default; the exceptions are listed here.
import { msg, type Message } from '../i18n/message.js';
import { DEFAULTS } from './defaults.js';
import { isEmpty, type Node } from './tree.js';

/** Says that `key` cannot be what was found there. */
type Refusal = (key: string | Message, found: string | Message) => Message;

export interface OptionType {
  refusal: Refusal;
  /** `undefined` for a value that it does not accept. */
  read(node: Node): unknown;
}

const scalar = (refusal: Refusal, read: (text: string) => unknown): OptionType => ({
  refusal,
  read: (node) => (node.kind === 'scalar' ? read(node.text) : undefined),
});

const SWITCH_WORDS = new Map([
  ...['yes', 'y', 'true', 'on', '1'].map((word) => [word, true] as const),
  ...['no', 'n', 'false', 'off', '0'].map((word) => [word, false] as const),
]);
const wordOf = (text: string): string => text.trim().toLowerCase();
const numberOf = (text: string): number | undefined =>
  /^\s*\+?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?\s*$/i.test(text) ? Number(text) : undefined;

export const TEXT = scalar(
  (key, found) => msg('bad-option', '{key} must be text, not {found}.', { key, found }),
  (text) => text,
);
const SWITCH = scalar(
  (key, found) => msg('bad-option', '{key} must be yes or no, not {found}.', { key, found }),
  (text) => SWITCH_WORDS.get(wordOf(text)),
);
const NUMBER = scalar(
  (key, found) =>
    msg('bad-option', '{key} must be a number such as 0.5, and not negative, not {found}.', { key, found }),
  numberOf,
);
const COUNT = scalar(
  (key, found) => msg('bad-option', '{key} must be a whole number, not {found}.', { key, found }),
  (text) => (Number.isInteger(numberOf(text)) ? Number(text) : undefined),
);

const oneOf = (...words: string[]): OptionType =>
  scalar(
    (key, found) =>
      msg('bad-option', '{key} must be {words} or {last}, not {found}.', {
        key,
        words: words.slice(0, -1).join(', '),
        last: words.at(-1)!,
        found,
      }),
    (text) => words.find((word) => word === wordOf(text)),
  );
const switchOr = (word: string): OptionType =>
  scalar(
    (key, found) => msg('bad-option', '{key} must be yes, no or {word}, not {found}.', { key, word, found }),
    (text) => (wordOf(text) === word ? word : SWITCH_WORDS.get(wordOf(text))),
  );

function list(refusal: Refusal, split: (text: string) => string[], splitItems = false): OptionType {
  return {
    refusal,
    read(node) {
      if (node.kind === 'scalar') return split(node.text).filter(Boolean);
      if (node.kind === 'map' || node.items.some(({ kind }) => kind !== 'scalar')) return undefined;
      const texts = node.items.flatMap((item) => (item.kind === 'scalar' && !isEmpty(item) ? item.text : []));
      return splitItems ? texts.flatMap(split).filter(Boolean) : texts;
    },
  };
}

const WORDS = list(
  (key, found) =>
    msg('bad-option', '{key} must be a list, or words with spaces between them, not {found}.', { key, found }),
  (text) => text.split(/\s+/),
);
/** No name holds a comma, so commas between them do no harm. */
export const NAMES = list(
  (key, found) => msg('bad-option', '{key} must be a list of names, not {found}.', { key, found }),
  (text) => text.split(/[\s,]+/),
  true,
);
export const FILES = list(
  (key, found) => msg('bad-option', '{key} must be a path or a list of paths, not {found}.', { key, found }),
  (text) => [text],
);

/** By dotted key. `*` stands for any key of a section whose keys are the user's to choose. */
const EXCEPTIONS = new Map<string, OptionType>([
  ['plugins', NAMES],
  ['pluginpath', FILES],
  ['sort_item', NAMES],
  ['sort_album', NAMES],
  ['max_filename_length', COUNT],
  [
    'verbose',
    scalar(
      (key, found) => msg('bad-option', '{key} must be 0, 1, 2 or 3, not {found}.', { key, found }),
      (text) => numberOf(text) ?? numberOf(String(Number(SWITCH_WORDS.get(wordOf(text))))),
    ),
  ],
  ['import.reflink', switchOr('auto')],
  ['import.resume', switchOr('ask')],
  ['import.quiet_fallback', oneOf('skip', 'asis')],
  ['import.none_rec_action', oneOf('ask', 'skip', 'asis')],
  ['import.default_action', oneOf('apply', 'skip', 'asis', 'none')],
  ['import.duplicate_action', oneOf('ask', 'skip', 'keep', 'remove', 'merge', 'upgrade')],
  ['import.set_fields.*', TEXT],
  ['match.max_rec.*', oneOf('strong', 'medium', 'low', 'none')],
  ['match.distance_weights.*', NUMBER],
  ['ui.terminal_width', COUNT],
]);

export function typeOfOption(key: string, fallback: unknown): OptionType | undefined {
  if (EXCEPTIONS.has(key)) return EXCEPTIONS.get(key);
  if (Array.isArray(fallback)) return WORDS;
  return { boolean: SWITCH, number: NUMBER, string: TEXT }[typeof fallback as string];
}

export type Section = Readonly<Record<string, unknown>>;

export const isSection = (value: unknown): value is Section =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const OPTIONS: Section = Object.fromEntries(
  Object.entries(DEFAULTS).filter(([key]) => key !== 'sections' && key !== 'warnings'),
);

/** The keys that belong under `path`, for completion. */
export function optionNames(path: readonly string[] = []): string[] {
  if (path.join('.') === 'paths') return DEFAULTS.paths.map(({ query }) => query);
  const section = path.reduce<unknown>((parent, key) => (isSection(parent) ? parent[key] : undefined), OPTIONS);
  return isSection(section) ? [...Object.keys(section), ...(path.length > 0 ? [] : ['include'])] : [];
}

/** Old name, then today's. */
export const OLDER_NAMES: readonly (readonly [string, string])[] = [
  ['list_format_item', 'format_item'],
  ['list_format_album', 'format_album'],
  ['list_format', 'format_item'],
  ['color', 'ui.color'],
  ['pathfields', 'item_fields'],
  ['match.distance_weights.source', 'match.distance_weights.data_source'],
];

/** Options of beets that change nothing here, with the reason. */
export const WITHOUT_MEANING: ReadonlyMap<string, Message> = new Map([
  ['threaded', msg('no-effect', 'it decides for itself what runs at once')],
  ['statefile', msg('no-effect', "an import's progress is kept in the library")],
  ['terminal_encoding', msg('no-effect', 'it always writes UTF-8')],
  ['raise_on_error', msg('no-effect', 'it reports each failure and goes on')],
  ['create_backup_before_migrations', msg('no-effect', 'it always backs up a beets library before changing it')],
  ['ui.import', msg('no-effect', 'it lays out an import in one way')],
  ['import.art', msg('no-effect', 'covers come from the fetchart plugin')],
  ...[
    'tempfile_prefix',
    'empty_component_replace',
    'import.duplicate_verbose_prompt',
    'import.singleton_album_disambig',
    'import.fix_ext_inplace',
    'import.remux_mp3_in_wav',
    'match.album_disambig_fields',
    'match.singleton_disambig_fields',
  ].map((key) => [key, msg('no-effect', 'it has no such setting')] as const),
]);

/** Top-level keys that belong to a plugin of another name. */
export const PLUGIN_OF_SECTION: ReadonlyMap<string, string> = new Map([
  ['item_fields', 'inline'],
  ['album_fields', 'inline'],
  ['acoustid', 'chroma'],
]);
