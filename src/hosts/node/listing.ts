import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import type { DirectoryEntry } from '../../platform/file-system.js';

/** The files and folders in `directory`. A link counts as what it points to, and a broken one is left out. */
export function listFolder(directory: string, root: string): DirectoryEntry[] {
  return fs.readdirSync(directory, { withFileTypes: true }).flatMap((entry): DirectoryEntry | [] => {
    const { name } = entry;
    if (entry.isFile()) return { name, kind: 'file' };
    if (entry.isDirectory()) return { name, kind: 'directory' };
    const full = join(directory, name);
    if (!entry.isSymbolicLink() || !fs.existsSync(full)) return [];
    const [stats, real] = [fs.statSync(full), fs.realpathSync(full)];
    if (stats.isFile()) return { name, kind: 'file', ...targetIn(root, real) };
    if (!stats.isDirectory() || leadsBackUp(directory, real)) return [];
    return { name, kind: 'directory', link: true, ...targetIn(root, real) };
  });
}

function targetIn(root: string, real: string): Pick<DirectoryEntry, 'target'> {
  if (!fs.existsSync(root)) return {};
  const path = relative(fs.realpathSync(root), real);
  const names = path.split(sep);
  return names[0] === '..' || isAbsolute(path) ? {} : { target: names.join('/') };
}

/** Following such a link would make a walk endless. */
function leadsBackUp(directory: string, real: string): boolean {
  for (let above = directory; ; above = dirname(above)) {
    if (join(fs.realpathSync(above), '/').startsWith(join(real, '/'))) return true;
    if (above === dirname(above)) return false;
  }
}

/** Node lists a name that is not UTF-8 with U+FFFD in it, and then finds nothing by that name. */
export function isMisdecoded(full: string): boolean {
  if (!basename(full).includes('\uFFFD')) return false;
  try {
    return !fs.lstatSync(full, { throwIfNoEntry: false }) && fs.readdirSync(dirname(full)).includes(basename(full));
  } catch {
    return false;
  }
}
