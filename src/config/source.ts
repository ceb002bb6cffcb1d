import { msg } from '../i18n/message.js';
import { decodeText } from '../util/decode-text.js';
import { isIni, parseIni } from './parse-ini.js';
import { parseYaml } from './parse-yaml.js';
import type { Mapping } from './tree.js';
import { ConfigError, type ConfigWarning } from './types.js';
import { writeDocument } from './write-yaml.js';

export type ConfigSource = string | Uint8Array;

export const MAX_CONFIG_BYTES = 1024 * 1024;

/** The YAML to show and edit: decoded, with `\n` line endings, and converted when it is a `.beetsconfig`. */
export function configText(source: ConfigSource): string {
  const text = decode(source, undefined, []);
  return isIni(text) ? writeDocument(parseIni(text, undefined)) : text;
}

export function parseSource(source: ConfigSource, file?: string, warnings: ConfigWarning[] = []): Mapping {
  const text = decode(source, file, warnings);
  return isIni(text) ? parseIni(text, file) : parseYaml(text, file, warnings);
}

export const tooLarge = (file?: string): ConfigError =>
  new ConfigError(msg('config-too-large', 'This is over 1 MB, which is the limit for a config.'), { file });

function decode(source: ConfigSource, file: string | undefined, warnings: ConfigWarning[]): string {
  if (source.length > MAX_CONFIG_BYTES) throw tooLarge(file);
  if (typeof source === 'string' && new TextEncoder().encode(source).length > MAX_CONFIG_BYTES) throw tooLarge(file);
  const { text: decoded, guessedLine } = decodeText(source);
  // DOS editors end a file with Ctrl+Z.
  const text = decoded.endsWith('\x1a') ? decoded.slice(0, -1) : decoded;
  if (text.includes('\0'))
    throw new ConfigError(msg('not-text', 'This is not a config: it is not a text file.'), { file });
  if (guessedLine) {
    const line = text.split('\n')[guessedLine - 1]?.trim();
    const word = line?.match(/\S*\P{ASCII}\S*/u)?.[0] ?? '';
    const reason = msg(
      'guessed-encoding',
      'This line is not UTF-8, so it was read as Windows-1252: "{word}". If that is wrong, save the file as UTF-8.',
      { word },
    );
    warnings.push({ ...reason, file, line: guessedLine });
  }
  return text;
}
