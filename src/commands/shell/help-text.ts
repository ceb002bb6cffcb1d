import type { Command, CommandOption } from '../types.js';
import { HELP_OPTION } from './arguments.js';

export type Described = Omit<Command, 'run'>;

/** A command's own `-h` comes first, and so wins. */
export const optionsOf = ({ options = [] }: Described): CommandOption[] => [...options, HELP_OPTION];

export function commandHelp(command: Described, prefix: string): string[] {
  const { name, aliases = [], usage = '', help } = command;
  return [
    `Usage: ${prefix}${name} [options] ${usage}`.trimEnd(),
    ...(aliases.length > 0 ? [`Also: ${aliases.join(', ')}`] : []),
    '',
    help,
    '',
    'Options:',
    ...optionLines(optionsOf(command)),
  ];
}

export function overview(commands: readonly Described[], prefix: string, options?: readonly CommandOption[]): string[] {
  const rows = commands
    .toSorted((a, b) => a.name.localeCompare(b.name))
    .map(({ name, aliases, help }) => [aliases?.length ? `${name} (${aliases.join(', ')})` : name, help] as const);
  return [
    'Usage:',
    `  ${prefix}${options ? '[options] ' : ''}COMMAND [ARGS...]`,
    `  ${prefix}help COMMAND`,
    ...(options ? ['', 'Options:', ...optionLines(options)] : []),
    '',
    'Commands:',
    ...columns(rows),
  ];
}

const optionLines = (options: readonly CommandOption[]): string[] =>
  columns(
    options.map(({ name, short, value, help }) => [
      `${short ? `-${short},` : '   '} --${name}${value ? ` ${value}` : ''}`,
      help,
    ]),
  );

function columns(rows: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`);
}
