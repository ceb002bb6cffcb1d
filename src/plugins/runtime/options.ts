import { isSection } from '../../config/options.js';
import type { ConfigValue, ConfigWarning } from '../../config/types.js';
import { msg, sentences } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import { suggestion } from '../../util/nearest.js';

/** A config section over its defaults, each of which says what kind of value its option takes. */
export function readOptions<Options extends object>(
  key: string,
  given: ConfigValue | undefined,
  defaults: Options,
  warn: (warning: ConfigWarning) => void,
): Options {
  function read(path: string, value: unknown, fallback: unknown): unknown {
    if (value === undefined || value === null) return fallback;
    if (fallback === null || fallback === undefined) return value;
    const refuse = (expected: 'boolean' | 'number' | 'text' | 'list' | 'section'): never => {
      throw new ChardError(
        msg(
          'plugin-option-kind',
          '{path} must be {expected, select, boolean {yes or no} number {a number} text {text} list {a list} other {a section of options}}, not {value}',
          { path, expected, value: JSON.stringify(value) },
        ),
      );
    };
    if (typeof fallback === 'boolean') return typeof value === 'boolean' ? value : refuse('boolean');
    if (typeof fallback === 'number') return typeof value === 'number' ? value : refuse('number');
    if (typeof fallback === 'string') return typeof value === 'object' ? refuse('text') : String(value);
    if (Array.isArray(fallback)) {
      if (isSection(value)) return refuse('list');
      if (!Array.isArray(value)) return String(value).split(/\s+/).filter(Boolean);
      return value
        .filter((entry) => entry !== null)
        .map((entry: unknown) => (isSection(entry) ? entry : String(entry)));
    }
    if (!isSection(value) || !isSection(fallback)) return refuse('section');
    const known = Object.keys(fallback);
    // An empty default stands for a table whose keys are the user's.
    if (known.length === 0) return value;
    for (const name of Object.keys(value).filter((name) => !known.includes(name))) {
      const key = `${path}.${name}`;
      const ignored = msg('unknown-plugin-option', '{key} is not an option here, and is ignored.', { key });
      warn({ key, ...sentences(ignored, suggestion(name, known)) });
    }
    return Object.fromEntries(known.map((name) => [name, read(`${path}.${name}`, value[name], fallback[name])]));
  }
  return read(key, given, defaults) as Options;
}
