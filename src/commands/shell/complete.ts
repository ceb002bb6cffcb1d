import type { LibraryCore } from '../../library/library-core.js';
import { quoteWord, scanWords } from '../../syntax/shell-words.js';
import type { CommandContext } from '../types.js';
import { BUILT_IN } from '../built-in.js';
import { optionsOf, type Described } from './help-text.js';
import { allCommands, findCommand } from './lookup.js';

export interface Completion {
  /** Takes the place of the word that is being typed. */
  text: string;
  help?: string;
}

export interface Completions {
  /** Where that word starts. */
  from: number;
  options: Completion[];
}

const MOST_VALUES = 50;

/** What the last word of `line` could become: a command, an option, a field, or a value in use. */
export function complete({ library, plugins }: CommandContext, line: string): Completions {
  const words = scanWords(line);
  const typing = words.at(-1)?.to === line.length ? words.pop() : undefined;
  const [typed, from] = [typing?.text ?? '', typing?.from ?? line.length];
  const before = withoutProgramName(words.map(({ text }) => text));
  const commands: Described[] = allCommands(BUILT_IN, plugins.commands);
  const command = findCommand(commands, before[0] ?? '');
  const begun = (options: Completion[]): Completions => ({
    from,
    options: options.filter(({ text }) => text.startsWith(typed)).sort((a, b) => (a.text < b.text ? -1 : 1)),
  });

  if (before.length === 0 || command?.name === 'help')
    return begun(commands.map(({ name, help }) => ({ text: `${name} `, help })));
  if (!command) return { from, options: [] };
  if (typed.startsWith('-')) return begun(optionsOf(command).map(({ name, help }) => ({ text: `--${name} `, help })));
  const kind = before.some((word) => /^(-[a-z]*a[a-z]*|--album)$/i.test(word)) ? 'album' : 'item';
  const fields = library.fieldNames(kind).sort();

  const [, name] = /\$\{?(\w*)$/.exec(line.slice(from)) ?? [];
  if (name !== undefined) {
    const options = fields.filter((field) => field.startsWith(name)).map((text) => ({ text }));
    return { from: line.length - name.length, options };
  }
  const [, head, field, start] = /^(\^?(\w+)(?::=?|[+-]?=))(.*)$/s.exec(typed) ?? [];
  if (head && field && fields.includes(field)) {
    return {
      from,
      options: valuesOf(library, kind, field, start ?? '').map((value) => ({ text: `${head}${quoteWord(value)} ` })),
    };
  }
  return begun(
    command.usage?.includes('QUERY')
      ? fields.map((text) => ({ text: command.name === 'modify' ? text : `${text}:` }))
      : [],
  );
}

/** Lines pasted from a terminal or from beets' manual work as they are. */
export const withoutProgramName = (words: string[]): string[] =>
  /^(chard|beet)$/.test(words[0] ?? '') ? words.slice(1) : words;

function valuesOf(library: LibraryCore, kind: 'item' | 'album', field: string, start: string): string[] {
  return library.mirror
    .distinct(kind, field)
    .map(({ value }) => String(value))
    .filter((value) => value && value.toLowerCase().startsWith(start.toLowerCase()))
    .slice(0, MOST_VALUES);
}
