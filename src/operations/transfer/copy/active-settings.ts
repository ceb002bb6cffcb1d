// The command runs whatever its config names. So the parts of a copy's config that run code or go online are shown to
// the user, and stored only after a yes.
import { layerFiles, readConfigFiles } from '../../../config/config.js';
import { setOption, setPlugins } from '../../../config/edit.js';
import { find, mapping, nodeOf, withEntry, type Mapping, type Node } from '../../../config/tree.js';
import { ConfigError } from '../../../config/types.js';
import { writeDocument } from '../../../config/write-yaml.js';
import { basename } from '../../../util/path.js';
import { CONFIG_KEY, INCLUDE_PREFIX, type StoreEntries } from '../stored-library.js';

const CODE_SECTIONS = ['pluginpath', 'item_fields', 'album_fields', 'pathfields', 'hook'];
const COMMAND = /(^|_)(commands?|cmd|exec)$/;
/** Command lines by another name, and settings that would convert or take away files unasked. */
const CONVERTING = ['formats', 'opts', 'auto', 'auto_keep', 'delete_originals', 'keep_new'].map((key) => [
  'convert',
  key,
]);
/** These would point the restored history at other files. */
const PLACES = [['directory'], ['library'], ['import', 'log']];

export interface VettedSettings {
  /** The parts that run code or go online, as YAML. Empty if there are none. */
  active: string;
  whole: string;
  /** Without the active parts. */
  inert: string;
}

export interface KnownPlugins {
  /** Built in, and never online. */
  offline: readonly string[];
  online: readonly string[];
}

function commandsIn(node: Node, path: string[]): string[][] {
  if (node.kind === 'list') return node.items.some((item) => commandsIn(item, path).length > 0) ? [path] : [];
  if (node.kind === 'scalar') return [];
  return [...node.entries].flatMap(([key, entry]) =>
    COMMAND.test(key) ? [[...path, key]] : commandsIn(entry.node, [...path, key]),
  );
}

const without = (text: string, root: Mapping, paths: readonly string[][]): string =>
  paths.reduce((rest, path) => (find(root, path) ? setOption(rest, path, undefined) : rest), text);

/** The copy's config as one file, with what it includes. */
export function vetSettings(entries: StoreEntries, { offline, online }: KnownPlugins): VettedSettings {
  const texts = new Map(entries);
  const read = (key: string): string | undefined => texts.get(key) && new TextDecoder().decode(texts.get(key));
  const source = read(CONFIG_KEY) ?? '';
  if (!source.trim()) return { active: '', whole: '', inert: '' };
  try {
    const root = layerFiles([{ source }], { include: (name) => read(INCLUDE_PREFIX + basename(name)) });
    // As typed where that is the whole of it, for the sake of its comments.
    const isPlain = !source.includes('include') && !source.includes('<<') && !source.includes('&');
    const whole = without(isPlain ? source : writeDocument(root), root, PLACES);
    const { plugins } = readConfigFiles([{ source: whole }]);
    const risky = plugins.filter((name) => !offline.includes(name));
    const paths = [...[...CODE_SECTIONS, ...online].map((name) => [name]), ...commandsIn(root, []), ...CONVERTING];

    let active = risky.length > 0 ? withEntry(mapping(), ['plugins'], { node: nodeOf(risky), place: {} }) : mapping();
    for (const path of paths) {
      const node = find(root, path);
      if (node) active = withEntry(active, path, { node, place: {} });
    }
    const harmless = plugins.filter((name) => offline.includes(name));
    const inert = without(risky.length > 0 ? setPlugins(whole, harmless) : whole, root, paths);
    return { active: active.entries.size > 0 ? writeDocument(active) : '', whole, inert };
  } catch (cause) {
    if (!(cause instanceof ConfigError)) throw cause;
    // What cannot be taken apart is shown whole.
    return { active: source, whole: source, inert: '' };
  }
}
