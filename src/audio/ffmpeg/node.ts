// What audio work needs of Node. Nothing is imported, since a browser loads this file too.
import { piecesOf } from '../../util/free-buffer.js';
import { localPathOf } from '../../util/local-file.js';
import { hasRawBytes, nameToBytes } from '../../util/name-bytes.js';
import { extensionOf } from './words.js';

export const underNode = (): boolean => Boolean(globalThis.process?.versions?.node);
const builtIn = () => ({ fs: process.getBuiltinModule('node:fs'), path: process.getBuiltinModule('node:path') });
export const nodeFs = (): ReturnType<typeof builtIn>['fs'] => builtIn().fs;
const nodePath = () => builtIn().path;

/** Relative folders of PATH are passed over: the working folder may be one of downloads. */
export function findProgram(name: string): string | undefined {
  const [fs, path] = [nodeFs(), nodePath()];
  const endings = process.platform === 'win32' ? ['.exe', '.com', ''] : [''];
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const full = path.resolve(name.replace(/^~(?=[/\\])/, () => process.getBuiltinModule('node:os').homedir()));
  const places = path.basename(name) === name ? folders.map((folder) => path.join(folder, name)) : [full];
  return places
    .flatMap((place) => endings.map((ending) => place + ending))
    .find((place) => {
      try {
        fs.accessSync(place, fs.constants.X_OK);
        return fs.statSync(place).isFile();
      } catch {
        return false;
      }
    });
}

/** With its links resolved, as far as it exists. */
export function realPath(full: string): string {
  const [fs, path] = [nodeFs(), nodePath()];
  try {
    return fs.realpathSync(full);
  } catch {
    const parent = path.dirname(full);
    return parent === full ? full : path.join(realPath(parent), path.basename(full));
  }
}

const inUse = new Set<string>();
const remove = (folder: string): void => nodeFs().rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
const removeAll = (): void => inUse.forEach(remove);

/** A private temporary folder, made when first needed. */
export class Scratch {
  private folder: string | undefined;

  constructor(private readonly given?: string) {}

  get parent(): string {
    return nodePath().resolve(this.given || process.getBuiltinModule('node:os').tmpdir());
  }

  path(name: string): string {
    if (!this.folder) {
      const { parent } = this;
      nodeFs().mkdirSync(parent, { recursive: true });
      this.folder = nodeFs().mkdtempSync(nodePath().join(parent, 'chard-audio-'));
      if (inUse.size === 0) process.on('exit', removeAll);
      inUse.add(this.folder);
    }
    return nodePath().join(this.folder, name);
  }

  /** An absolute path at which any program finds these bytes. */
  async pathOf(file: Blob): Promise<string> {
    const fs = nodeFs();
    const local = localPathOf(file);
    if (local && (process.platform === 'win32' || !hasRawBytes(local))) return local;
    const path = this.path(`source.${extensionOf(file)}`);
    // A program's words must be UTF-8, which this name is not.
    if (local) fs.symlinkSync(Buffer.from(nameToBytes(local)), path);
    else await fs.promises.writeFile(path, piecesOf(file));
    return path;
  }

  dispose(): void {
    if (!this.folder) return;
    remove(this.folder);
    inUse.delete(this.folder);
    if (inUse.size === 0) process.off('exit', removeAll);
    this.folder = undefined;
  }
}
