import { msg, sentences, type Message } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import { suggestion } from '../../util/nearest.js';
import type { CommandOption, GivenOptions } from '../types.js';

/** A command line that makes no sense. It ends with status 2. */
export class UsageError extends ChardError {
  override name = 'UsageError';
}

export const HELP_OPTION: CommandOption = { name: 'help', short: 'h', help: 'show this help' };

/**
 * As beets reads them: `-ap`, `-fVALUE`, `--format=VALUE`, a long name cut short, and `--` before words that start with
 * a dash. With `leading`, the options end at the first other word.
 */
export function parseArguments(
  words: readonly string[],
  known: readonly CommandOption[],
  { leading = false } = {},
): { options: GivenOptions; args: string[] } {
  const flags = new Map<string, boolean>();
  const values = new Map<string, string[]>();
  const args: string[] = [];
  let next = 0;

  function take(option: CommandOption, typed: string, attached?: string): void {
    if (!option.value) {
      if (attached !== undefined)
        throw new UsageError(msg('option-takes-no-value', '{option} takes no value.', { option: typed }));
      flags.set(option.negates ?? option.name, !option.negates);
    }
    const value = option.value ? (attached ?? words[next++]) : '';
    if (value === undefined)
      throw new UsageError(
        msg('option-needs-value', '{option} needs a value: {option} {value}', {
          option: typed,
          value: option.value ?? '',
        }),
      );
    values.set(option.name, [...(values.get(option.name) ?? []), value]);
  }

  while (next < words.length) {
    const word = words[next++]!;
    if (word === '--') break;
    if (word.startsWith('--')) {
      const [, name = '', value] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
      take(longOption(name, known), `--${name}`, value);
    } else if (word.startsWith('-') && word !== '-') {
      for (let at = 1; at < word.length; at++) {
        const option = known.find(({ short }) => short === word[at]);
        if (!option) {
          const hint = msg('negation-hint', 'To leave matches out of a query, write ^{word}.', { word: word.slice(1) });
          throw new UsageError(sentences(noOption(`-${word[at]}`), word.length > 2 && !leading && hint));
        }
        take(option, `-${word[at]}`, (option.value && word.slice(at + 1)) || undefined);
        if (option.value) break;
      }
    } else {
      args.push(word);
      if (leading) break;
    }
  }
  return {
    args: [...args, ...words.slice(next)],
    options: {
      flag: (name) => flags.get(name),
      value: (name) => values.get(name)?.at(-1),
      values: (name) => values.get(name) ?? [],
    },
  };
}

const noOption = (option: string): Message => msg('no-such-option', 'There is no option {option}.', { option });

function longOption(typed: string, known: readonly CommandOption[]): CommandOption {
  const begun = known.filter(({ name }) => name.startsWith(typed));
  const option = begun.length === 1 ? begun[0] : begun.find(({ name }) => name === typed);
  if (option) return option;
  const names = (begun.length > 0 ? begun : known).map(({ name }) => `--${name}`);
  if (begun.length === 0) throw new UsageError(sentences(noOption(`--${typed}`), suggestion(`--${typed}`, names)));
  throw new UsageError(
    msg('ambiguous-option', '--{typed} could be {options}.', { typed, options: names.join(' or ') }),
  );
}
