import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import type { ConfigAccess } from '../../commands/types.js';
import { layerFiles, readConfigFiles, type ConfigFile, type ReadOptions } from '../../config/config.js';
import { MAX_CONFIG_BYTES, tooLarge } from '../../config/source.js';
import { find } from '../../config/tree.js';
import type { Config } from '../../config/types.js';
import { writeDocument } from '../../config/write-yaml.js';
import { msg } from '../../i18n/message.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import { splitWords } from '../../syntax/shell-words.js';

/** Absolute, with `~` expanded, and with `/` between names as everywhere in Chard. */
export const fullPath = (path: string, from = '.'): string =>
  resolve(
    from,
    path.replace(/^~(?=$|[/\\])/, () => homedir()),
  ).replaceAll(sep, '/');

function configFolder({ CHARDDIR, XDG_CONFIG_HOME, APPDATA }: NodeJS.ProcessEnv): string {
  const base = XDG_CONFIG_HOME || (process.platform === 'win32' && APPDATA) || '~/.config';
  return fullPath(CHARDDIR || join(base, 'chard'));
}

/** The user's config.yaml, with the files given by `-c` on top. */
export class ConfigFiles implements ConfigAccess {
  private readonly folder = configFolder(process.env);
  private readonly own = `${this.folder}/config.yaml`;
  private readonly given: string[];
  /** A pipe can be read only once. */
  private readonly known = new Map<string, ConfigFile>();

  private readonly options: ReadOptions = {
    include: (name, from) => {
      const path = fullPath(name, from ? dirname(from) : this.folder);
      return statSync(path, { throwIfNoEntry: false })?.isFile() ? this.load(path) : undefined;
    },
  };

  constructor(given: readonly string[]) {
    this.given = given.map((path) => fullPath(path));
  }

  /** A relative path is taken from the folder of the file that gives it. */
  read(): Config {
    const config = readConfigFiles(this.files(), this.options);
    const written = layerFiles(this.files(), this.options);
    const resolved = (key: string, path: string): string =>
      fullPath(path, dirname(find(written, [key])?.place.file ?? this.own));
    return {
      ...config,
      directory: resolved('directory', config.directory),
      library: resolved('library', config.library),
      pluginpath: config.pluginpath.map((path) => resolved('pluginpath', path)),
      import: { ...config.import, log: config.import.log && fullPath(config.import.log, this.folder) },
    };
  }

  paths(): string[] {
    return [...new Set([...this.given.toReversed(), this.own, ...this.known.keys()])];
  }

  text(): string {
    return writeDocument(layerFiles(this.files(), this.options));
  }

  edit(): void {
    const path = this.given.at(-1) ?? this.own;
    mkdirSync(dirname(path), { recursive: true });
    if (!existsSync(path)) writeFileSync(path, '', { mode: 0o600 });
    const editor = process.env.VISUAL || process.env.EDITOR || (process.platform === 'win32' ? 'notepad' : 'vi');
    const [program = '', ...words] = existsSync(editor) ? [editor] : splitWords(editor);
    const { error } = spawnSync(program, [...words, path], { stdio: 'inherit' });
    if (error)
      throw new ChardError(
        msg('no-editor', '{program} could not be started. Set EDITOR, or open {path} yourself.', { program, path }),
      );
  }

  private files(): ConfigFile[] {
    const usual = existsSync(this.own) && !this.given.includes(this.own) ? [this.own] : [];
    return [...usual, ...this.given].map((path) => this.load(path));
  }

  private load(path: string): ConfigFile {
    const file = this.known.get(path) ?? { name: path, source: readBounded(path) };
    this.known.set(path, file);
    return file;
  }
}

function readBounded(path: string): Uint8Array {
  try {
    if (statSync(path).size <= MAX_CONFIG_BYTES) return readFileSync(path);
  } catch (cause) {
    const reason = existsSync(path)
      ? msg('config-unreadable', 'The config {path} could not be read: {reason}.', { path, reason: reasonOf(cause) })
      : msg('missing', 'The config {path} does not exist.', { path });
    throw new ChardError(reason, { cause });
  }
  throw tooLarge(path);
}
