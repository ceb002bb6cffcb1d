import { isSection } from '../../config/options.js';
import type { ConfigValue } from '../../config/types.js';
import { ChardError } from '../../util/errors.js';
import { didYouMean } from '../../util/nearest.js';

/** A config section over its defaults, each of which says what kind of value its option takes. */
export function readOptions<Options extends object>(
  key: string,
  given: ConfigValue | undefined,
  defaults: Options,
  warn: (message: string, key: string) => void,
): Options {
  function read(path: string, value: unknown, fallback: unknown): unknown {
    if (value === undefined || value === null) return fallback;
    if (fallback === null || fallback === undefined) return value;
    const refuse = (expected: string): never => {
      throw new ChardError(`${path} must be ${expected}, not ${JSON.stringify(value)}`);
    };
    if (typeof fallback === 'boolean') return typeof value === 'boolean' ? value : refuse('yes or no');
    if (typeof fallback === 'number') return typeof value === 'number' ? value : refuse('a number');
    if (typeof fallback === 'string') return typeof value === 'object' ? refuse('text') : String(value);
    if (Array.isArray(fallback)) {
      if (isSection(value)) return refuse('a list');
      if (!Array.isArray(value)) return String(value).split(/\s+/).filter(Boolean);
      return value
        .filter((entry) => entry !== null)
        .map((entry: unknown) => (isSection(entry) ? entry : String(entry)));
    }
    if (!isSection(value) || !isSection(fallback)) return refuse('a section of options');
    const known = Object.keys(fallback);
    // An empty default stands for a table whose keys are the user's.
    if (known.length === 0) return value;
    for (const name of Object.keys(value).filter((name) => !known.includes(name))) {
      warn(`${path}.${name} is not an option here, and is ignored.${didYouMean(name, known)}`, `${path}.${name}`);
    }
    return Object.fromEntries(known.map((name) => [name, read(`${path}.${name}`, value[name], fallback[name])]));
  }
  return read(key, given, defaults) as Options;
}
