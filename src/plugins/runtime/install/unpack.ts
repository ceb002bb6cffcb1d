import { msg } from '../../../i18n/message.js';
import { decodeText } from '../../../util/decode-text.js';
import { ChardError, reasonOf } from '../../../util/errors.js';
import { basename, dirname, join } from '../../../util/path.js';
import { damaged, readTarGz, readZip, SIZE_LIMIT, tooLarge } from './archives.js';
import type { Bundle } from './bundle.js';

const MODULE = /\.m?js$/i;

/** The modules in a `.js`, `.zip` or `.tar.gz` file. Nothing is written anywhere, and nothing runs. */
export async function unpack(file: File): Promise<Bundle> {
  if (file.size > SIZE_LIMIT) throw tooLarge();
  const bytes = new Uint8Array(await file.arrayBuffer());
  const files = readArchive(bytes) ?? new Map([[file.name, bytes]]);
  const texts = new Map<string, string>();
  for (const [name, data] of files) {
    const path = name.replaceAll('\\', '/').replace(/^(\.?\/)+/, '');
    const fromMacOs = basename(path).startsWith('._');
    if (!fromMacOs && (MODULE.test(path) || basename(path) === 'package.json')) texts.set(path, decodeText(data).text);
  }
  const modules = Object.fromEntries([...texts].filter(([path]) => MODULE.test(path)));
  const paths = Object.keys(modules);
  if (paths.length === 0) {
    const python = [...files.keys()].some((path) => /\.py$/i.test(path));
    throw new ChardError(
      python
        ? msg('python-plugin', 'it is a beets plugin, in Python, and Chard runs plugins written in JavaScript')
        : msg('no-module', 'it must be a .js file, or a .zip or .tar.gz that holds one'),
    );
  }
  return { entry: entryOf(paths, texts), modules };
}

/** Told by its first bytes, whatever the file is called. */
function readArchive(bytes: Uint8Array): Map<string, Uint8Array> | undefined {
  try {
    if (bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] ?? 0xff) < 8) return readZip(bytes);
    return bytes[0] === 0x1f && bytes[1] === 0x8b ? readTarGz(bytes) : undefined;
  } catch (cause) {
    throw cause instanceof ChardError ? cause : damaged(reasonOf(cause), cause);
  }
}

const depthOf = (path: string): number => path.split('/').length;

/** What package.json names; or, among the topmost modules, the only one or index.js. */
function entryOf(paths: readonly string[], texts: ReadonlyMap<string, string>): string {
  const depth = Math.min(...paths.map(depthOf));
  for (const [path, text] of texts) {
    if (basename(path) !== 'package.json' || depthOf(path) > depth) continue;
    const main = join(dirname(path), mainOf(text));
    if (paths.includes(main)) return main;
  }
  const topmost = paths.filter((path) => depthOf(path) === depth);
  const entry = topmost.length === 1 ? topmost[0] : topmost.find((path) => /^index\.m?js$/i.test(basename(path)));
  if (entry) return entry;
  throw new ChardError(
    msg('no-entry', 'it holds several modules, and neither an index.js nor a package.json with "main"'),
  );
}

function mainOf(packageJson: string): string {
  try {
    const { exports, main } = JSON.parse(packageJson) as Record<string, unknown>;
    return String(typeof exports === 'string' ? exports : (main ?? '')).replace(/^\.\//, '');
  } catch (cause) {
    throw new ChardError(
      msg('bad-package-json', 'its package.json is not valid ({reason})', { reason: reasonOf(cause) }),
      { cause },
    );
  }
}
