// The .beetsconfig of beets 1.0, read into the tree that its YAML would give.
import { msg } from '../i18n/message.js';
import { find, mapping, nodeOf, withEntry, type Mapping, type Node } from './tree.js';
import { ConfigError, type ConfigPlace } from './types.js';

interface IniOption {
  section: string;
  key: string;
  value: string;
  place: ConfigPlace;
  comments: string[];
}

const COMMENT = /^\s*[#;]/;
const HEADER = /^\s*\[([\w .-]+)\]\s*([#;].*)?$/;
const RENAMED_PLUGINS = new Map([
  ['rdm', 'random'],
  ['fuzzy_search', 'fuzzy'],
]);

export const isIni = (text: string): boolean =>
  HEADER.test(text.split('\n').find((line) => line.trim() && !COMMENT.test(line)) ?? '');

export function parseIni(text: string, file: string | undefined): Mapping {
  const options = readOptions(text, file);
  let root = mapping();
  for (const option of options) {
    root = withEntry(root, pathOf(option), { node: nodeFor(option), place: option.place, comments: option.comments });
  }
  // `path_format` was the one format for everything that [paths] left open.
  const only = root.entries.get('path_format');
  for (const kind of only ? ['default', 'singleton', 'comp'] : []) {
    if (only && !find(root, ['paths', kind])) {
      root = withEntry(root, ['paths', kind], kind === 'default' ? only : { ...only, comments: [] });
    }
  }
  return withEntry(root, ['path_format']);
}

function readOptions(text: string, file: string | undefined): IniOption[] {
  const options: IniOption[] = [];
  let section = '';
  let comments: string[] = [];
  let open: { option: IniOption; indent: number } | undefined;
  let from = 0;
  for (const [index, line] of text.split('\n').entries()) {
    const place = { file, line: index + 1, from, to: from + line.length };
    from += line.length + 1;
    const indent = line.search(/\S/);
    const header = HEADER.exec(line)?.[1];
    if (indent < 0) continue;
    if (COMMENT.test(line)) comments.push(`#${line.slice(indent + 1)}`);
    else if (open && indent > open.indent) open.option.value += `${open.option.value && '\n'}${line.trim()}`;
    else if (header) [section, open] = [header.trim().toLowerCase(), undefined];
    else {
      const [, key, value = '', comment] = /^([^:=]+)[:=](.*?)(?:\s(?:;|#(?=\s))(.*))?$/.exec(line) ?? [];
      if (key === undefined)
        throw new ConfigError(msg('bad-ini-line', 'A line of a .beetsconfig reads "name: value".'), place);
      if (comment) comments.push(`#${comment}`);
      open = { option: { section, key: key.trim(), value: value.trim(), place, comments }, indent };
      options.push(open.option);
      comments = [];
    }
  }
  options.at(-1)?.comments.push(...comments);
  return options;
}

function pathOf({ section, key }: IniOption): string[] {
  const name = key.toLowerCase();
  if (section === 'beets') return name.startsWith('import_') ? ['import', name.slice('import_'.length)] : [name];
  // A colon ended the key, so queries were written with an underscore.
  if (section === 'paths') return [section, name.replace(/_+(?=[^_\s]*(\s|$))/g, (run) => ':'.repeat(run.length))];
  return [section, /^auto(matic|fetch|embed|scrub)$/.test(name) ? 'auto' : name];
}

function nodeFor({ section, key, value, place }: IniOption): Node {
  const words = value.split(/\s+/).filter(Boolean);
  switch (section === 'beets' && key.toLowerCase()) {
    case 'plugins':
      return nodeOf(words.map((name) => RENAMED_PLUGINS.get(name) ?? name).join(' '), place);
    case 'pluginpath':
      return nodeOf(value.split(/(?<!^[A-Za-z]):/).filter(Boolean), place);
    case 'replace':
      return nodeOf(replacementsIn(words, place), place);
    default: {
      const [, , quoted] = /^(["'])([^"']*)\1$/.exec(value) ?? [];
      return { kind: 'scalar', text: quoted ?? value, plain: quoted === undefined, place };
    }
  }
}

function replacementsIn(words: string[], place: ConfigPlace): Map<string, string> {
  if (words.length % 2) {
    throw new ConfigError(
      msg('bad-ini-replace', 'replace takes pairs of words: a pattern, then its replacement or <strip>.'),
      place,
    );
  }
  const pairs = new Map<string, string>();
  for (let at = 0; at < words.length; at += 2) pairs.set(words[at]!, words[at + 1]!.replace(/^<strip>$/i, ''));
  return pairs;
}
