import { isSection } from '../../config/options.js';
import { msg, sentences } from '../../i18n/message.js';
import type { Values } from '../../library/fields.js';
import { splitWords } from '../../syntax/shell-words.js';
import { ChardError } from '../../util/errors.js';
import { suggestion } from '../../util/nearest.js';
import { BUILT_IN_FORMATS, formatName, type BuiltInFormat } from './formats.js';
import type { ConvertSettings } from './settings.js';

/** A command line that converts one file. */
export interface Encoder {
  name: string;
  /** With its dot. */
  extension: string;
  /** The `format` of what it makes, where that is known beforehand. */
  format?: string;
  /** The config gave the command. */
  isOwn: boolean;
  /** The program and its arguments, with `$source` and `$dest` in them. `keepsTags` has FFmpeg copy the source's. */
  words(source: Values, keepsTags: boolean): string[];
}

const PLACEHOLDER = /\$(?:\$|(source|dest)\b|\{(source|dest)\})/g;
const SHELL_SYNTAX = /^(\|\|?|&&?|;|\d?>>?|<|\d>&\d)$/;

/** A name is put in once and never split, so it stays within its word whatever it holds. */
export const fillWords = (words: readonly string[], names: { source: string; dest: string }): string[] =>
  words.map((word) =>
    word.replace(PLACEHOLDER, (_, plain?: 'source' | 'dest', braced?: 'source' | 'dest') => {
      const name = plain ?? braced;
      return name ? names[name] : '$';
    }),
  );

export const isFfmpeg = (program = ''): boolean => /(^|[/\\])(ffmpeg|avconv)(\.exe)?$/i.test(program);

function ownWords(command: string, name: string): string[] {
  const words = splitWords(command);
  const marked = fillWords(words, { source: '\0source', dest: '\0dest' }).join();
  if (!marked.includes('\0source') || !marked.includes('\0dest')) {
    throw new ChardError(
      msg('command-lacks-files', 'The command for the format {name} must name both $source and $dest.', { name }),
    );
  }
  const sign = words.find((word) => SHELL_SYNTAX.test(word));
  if (sign === undefined) return words;
  throw new ChardError(
    msg(
      'command-needs-shell',
      'The command for the format {name} has "{sign}", but it is run without a shell. Put it in a script, and name that.',
      { name, sign },
    ),
  );
}

function checkedExtension(given: string): string {
  const extension = given.replace(/^\./, '');
  if (/^[\w+-]+$/.test(extension)) return `.${extension}`;
  throw new ChardError(msg('bad-extension', '"{extension}" cannot be the extension of a file.', { extension: given }));
}

const builtInWords =
  ({ options }: BuiltInFormat, kbps: number | undefined): Encoder['words'] =>
  (source, keepsTags) => [
    ...['ffmpeg', '-err_detect', 'crccheck+bitstream+buffer', '-i', '$source', '-y', '-vn', '-sn', '-dn'],
    ...(keepsTags ? [] : ['-map_metadata:g', '-1', '-map_metadata:s', '-1']),
    ...options(source, kbps),
    '$dest',
  ];

/** Throws for a format that is neither built in nor in the config, and for a command that cannot be run. */
export function encoderOf(settings: ConvertSettings): Encoder {
  const name = formatName(settings.format);
  const own = Object.entries(settings.formats).find(([key]) => formatName(key) === name)?.[1];
  const given = isSection(own) ? own : { command: own, extension: undefined };
  const builtIn = BUILT_IN_FORMATS.get(name);
  const command =
    settings.command || (settings.opts && `ffmpeg -i $source -y ${settings.opts} $dest`) || String(given.command ?? '');
  const ending = settings.extension || String(given.extension ?? '');
  const extension = ending ? checkedExtension(ending) : undefined;

  if (command) {
    const words = ownWords(command, name);
    const usual = given.command ? undefined : builtIn?.extension;
    return {
      name,
      extension: extension ?? usual ?? checkedExtension(name),
      format: builtIn?.format,
      isOwn: true,
      words: () => words,
    };
  }
  if (!builtIn) {
    const known = [...new Set([...BUILT_IN_FORMATS.keys(), ...Object.keys(settings.formats)])];
    const missing = msg('no-such-format', 'There is no command for the format {name}. There is one for: {known}.', {
      name,
      known: known.join(', '),
    });
    throw new ChardError(sentences(missing, suggestion(name, known)));
  }
  const words = builtInWords(builtIn, settings.kbps);
  return { name, extension: extension ?? builtIn.extension, format: builtIn.format, isOwn: false, words };
}
