import type { Answer, Call } from '../engine/template-run.js';
import type { Binding } from '../engine/template-syntax.js';
import { plainPhrase } from '../i18n/message.js';
import { ChardError, messageOf } from '../util/errors.js';
import type { FunctionInfo } from '../library/contracts/templates.js';

/** A function as the compiler sees it. `Scope` is what its caller knows of the rows that are being formatted. */
export interface Definition<Scope> extends Omit<FunctionInfo, 'name'> {
  binding: Binding;
  /** The host's part, if it has one: an answer for each entry of the batch. */
  answer?(batch: readonly Call[], scope: Scope): readonly Answer[];
}

export type FunctionTable<Scope> = ReadonlyMap<string, Definition<Scope>>;

/** Takes the name and the arity from the usage, where `[` opens the arguments that may be left out. */
export function described(usage: string, summary: string): FunctionInfo {
  const [, name = '', required = '', optional = ''] = /^%(\w+)\{([^[}]*)\[?([^\]}]*)/.exec(usage) ?? [];
  const count = (list: string): number => list.split(',').filter(Boolean).length;
  return { name, usage, summary, arity: [count(required), count(required) + count(optional)] };
}

export function attempt(work: () => string): string | Error {
  try {
    return String(work());
  } catch (cause) {
    return cause instanceof ChardError ? cause : new Error(messageOf(cause));
  }
}

/** The engine merges calls whose arguments come from the same values; this merges those that only spell the same. */
export function oncePerArguments(call: (args: readonly string[]) => string): (batch: readonly Call[]) => Answer[] {
  return (batch) => {
    const known = new Map<string, Answer>();
    return batch.map(({ args }) => {
      const key = args.join('\0');
      if (!known.has(key))
        known.set(
          key,
          attempt(() => call(args)),
        );
      return known.get(key);
    });
  };
}

export function pure(info: FunctionInfo, call: (...args: string[]) => string): [string, Definition<unknown>] {
  return [info.name, { ...info, binding: 'host-pure', answer: oncePerArguments((args) => call(...args)) }];
}

function native(binding: Binding, usage: string, summary: string): [string, Definition<unknown>] {
  return [binding, { ...described(usage, summary), binding }];
}

/** Those that wasm/template/functions.ts carries out alone. */
export const ENGINE_FUNCTIONS: FunctionTable<unknown> = new Map([
  native('lower', '%lower{text}', plainPhrase('The text in lower case.')),
  native('upper', '%upper{text}', plainPhrase('The text in upper case.')),
  native('capitalize', '%capitalize{text}', plainPhrase('The first letter in upper case, and the rest in lower case.')),
  native('title', '%title{text}', plainPhrase('Each word capitalised.')),
  native('left', '%left{text,count}', plainPhrase('The first characters.')),
  native('right', '%right{text,count}', plainPhrase('The last characters.')),
  native('first', '%first{text[,count,skip,separator,joiner]}', plainPhrase('The first entries of a list.')),
  native(
    'if',
    '%if{condition,then[,else]}',
    plainPhrase('Chooses by whether the condition is other than empty, 0 or false.'),
  ),
]);

export const IFDEF = described(
  '%ifdef{field[,then,else]}',
  plainPhrase('Chooses by whether a field exists. Name it without $.'),
);
export const ASCIIFY = described('%asciify{text}', plainPhrase('The text in ASCII letters: café becomes cafe.'));
export const TIME = described('%time{date,format}', plainPhrase('A date in a strftime format: %time{$added,%Y}.'));
export const AUNIQUE = described(
  '%aunique{[keys,disambiguators,brackets]}',
  plainPhrase('Tells apart albums that have the same artist and name.'),
);
export const SUNIQUE = described(
  '%sunique{[keys,disambiguators,brackets]}',
  plainPhrase('Tells apart singletons that have the same artist and title.'),
);
