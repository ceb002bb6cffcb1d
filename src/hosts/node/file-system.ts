import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { open as openHandle } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { msg } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import { fileError, refuseUnseen } from '../../platform/file-errors.js';
import {
  FileError,
  type DirectoryEntry,
  type FileContent,
  type FileErrorCode,
  type FileStat,
  type FileSystem,
  type FileVersion,
  type NativeCopy,
  type PeekedFile,
} from '../../platform/file-system.js';
import { SWAP_SUFFIX, legalPortableName, legalPosixName } from '../../util/legal-name.js';
import { sameBytes } from '../../util/same-bytes.js';
import { isMisdecoded, listFolder } from './listing.js';
import { peekedFile } from './peeked-file.js';

const CODES: Readonly<Record<string, FileErrorCode>> = {
  ENOENT: 'missing',
  ENOTDIR: 'missing',
  EEXIST: 'exists',
  ENOTEMPTY: 'not-empty',
  EACCES: 'denied',
  EPERM: 'denied',
  EROFS: 'denied',
  ENOSPC: 'full',
  EDQUOT: 'full',
  ENAMETOOLONG: 'bad-name',
  EILSEQ: 'bad-name',
  ERR_INVALID_ARG_VALUE: 'bad-name',
};

const WRITE_CHUNK = 4 << 20;

const codeOf = (cause: unknown): string => String((cause as NodeJS.ErrnoException | undefined)?.code);

const notUtf8 = (): FileError =>
  new FileError('bad-name', msg('bad-name', 'Its name is not UTF-8. Rename it to have it read.'));

async function translating<Result>(path: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof ChardError) throw cause;
    const changed = cause instanceof DOMException && cause.name === 'NotReadableError';
    throw fileError(changed ? 'changed' : (CODES[codeOf(cause)] ?? 'failed'), path, cause);
  }
}

/** A link counts as what it points to; a broken one as a file, since its name is taken. */
function statOf(full: string): FileStat | null {
  try {
    const own = fs.lstatSync(full, { throwIfNoEntry: false });
    if (!own) return null;
    const stats = own.isSymbolicLink() && fs.existsSync(full) ? fs.statSync(full) : own;
    return { kind: stats.isDirectory() ? 'directory' : 'file', size: stats.size, mtime: Math.floor(stats.mtimeMs) };
  } catch (cause) {
    if (codeOf(cause) === 'ENOTDIR') return null;
    throw cause;
  }
}

/** Fills a file beside `full` and renames it into place, so that no one sees half a file. */
async function throughSwap(full: string, fill: (swap: string) => Promise<void>, check: () => void): Promise<void> {
  const usual = full + SWAP_SUFFIX;
  const fits = Buffer.byteLength(basename(usual)) <= 255 && !statOf(usual);
  const swap = fits ? usual : join(dirname(full), randomUUID() + SWAP_SUFFIX);
  try {
    await fill(swap);
    check();
    fs.renameSync(swap, full);
  } catch (cause) {
    fs.rmSync(swap, { force: true });
    throw cause;
  }
}

async function* chunksOf(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < blob.size; start += WRITE_CHUNK) {
    yield new Uint8Array(await blob.slice(start, start + WRITE_CHUNK).arrayBuffer());
  }
}

async function flush(full: string): Promise<void> {
  const handle = await openHandle(full, process.platform === 'win32' ? 'r+' : 'r');
  await handle.sync().finally(() => handle.close());
}

/**
 * A folder on disk, which need not exist yet. Calls that only touch names are synchronous: they take microseconds,
 * and no other work of ours can come between a check and the rename that relies on it.
 */
class NodeFileSystem implements FileSystem {
  readonly writable = true;
  readonly legalName = process.platform === 'win32' ? legalPortableName : legalPosixName;

  constructor(private readonly root: string) {}

  list(directory: string): Promise<DirectoryEntry[]> {
    const full = this.locate(directory);
    return translating(directory, () => {
      if (!directory && !statOf(full)) return [];
      if (isMisdecoded(full)) throw notUtf8();
      return listFolder(full, this.root);
    });
  }

  stat(path: string): Promise<FileStat | null> {
    return translating(path, () => statOf(this.locate(path)));
  }

  open(path: string): Promise<File> {
    return translating(path, async () => {
      const full = this.locate(path);
      const { mtime } = this.fileAt(path);
      fs.accessSync(full, fs.constants.R_OK);
      return new File([await fs.openAsBlob(full)], basename(full), { lastModified: mtime });
    });
  }

  peek(path: string): Promise<PeekedFile> {
    return translating(path, () => {
      const full = this.locate(path);
      const { size, mtime } = this.fileAt(path);
      fs.accessSync(full, fs.constants.R_OK);
      return peekedFile(full, size, mtime);
    });
  }

  write(path: string, data: FileContent, replaces?: FileVersion): Promise<FileVersion> {
    return translating(path, async () => {
      const check = (): void => refuseUnseen(path, statOf(this.locate(path)), replaces);
      check();
      // A link stays a link: the file behind it is the one replaced.
      const full = replaces ? fs.realpathSync(this.locate(path)) : this.makeRoom(path);
      const mode = replaces && fs.statSync(full).mode;
      if (mode && !(mode & 0o222)) throw fileError('denied', path);
      if (mode) fs.accessSync(full, fs.constants.W_OK);
      const fill = async (swap: string): Promise<void> => {
        const handle = await openHandle(swap, 'wx');
        try {
          for await (const chunk of Symbol.asyncIterator in data ? data : chunksOf(data)) await handle.writeFile(chunk);
          // Some disks have no modes.
          if (mode) await handle.chmod(mode).catch(() => undefined);
          await handle.sync();
        } finally {
          await handle.close();
        }
      };
      await throughSwap(full, fill, check);
      const { size, mtime } = this.fileAt(path);
      return { size, mtime };
    });
  }

  move(from: string, to: string): Promise<void> {
    return translating(from, async () => {
      this.fileAt(from);
      const [source, target] = [this.locate(from), this.makeRoom(to)];
      const link = fs.lstatSync(source).isSymbolicLink() ? fs.readlinkSync(source) : undefined;
      if (link && resolve(dirname(source), link) !== resolve(dirname(target), link)) {
        // A relative link would point at nothing from its new place.
        fs.symlinkSync(fs.realpathSync(source), target);
        return fs.unlinkSync(source);
      }
      try {
        fs.renameSync(source, target);
      } catch (cause) {
        if (codeOf(cause) !== 'EXDEV') throw cause;
        await this.moveAcrossDisks(source, to);
      }
    });
  }

  duplicate(from: string, to: string, how: NativeCopy): Promise<void> {
    return translating(to, async () => {
      this.fileAt(from);
      const [source, target] = [this.locate(from), this.makeRoom(to)];
      if (how === 'link') return fs.symlinkSync(source, target);
      if (how === 'hardlink') return fs.linkSync(fs.realpathSync(source), target);
      const clone = how === 'reflink' ? fs.constants.COPYFILE_FICLONE_FORCE : fs.constants.COPYFILE_FICLONE;
      const fill = async (swap: string): Promise<void> => {
        await fs.promises.copyFile(source, swap, fs.constants.COPYFILE_EXCL | clone);
        // A copy from a CD or a read-only share must still take tags.
        const { mode } = fs.statSync(swap);
        if (!(mode & 0o200)) fs.chmodSync(swap, mode | 0o200);
      };
      await throughSwap(target, fill, () => refuseUnseen(to, statOf(target), undefined));
    });
  }

  remove(path: string): Promise<void> {
    return translating(path, () => {
      this.fileAt(path);
      fs.unlinkSync(this.locate(path));
    });
  }

  makeDirectory(path: string): Promise<void> {
    return translating(path, () => this.makeFolders(this.locate(path), path));
  }

  removeDirectory(path: string): Promise<void> {
    return translating(path, () => {
      if (this.locate(path) === this.root) throw fileError('denied', path);
      fs.rmdirSync(this.locate(path));
    });
  }

  private async moveAcrossDisks(source: string, to: string): Promise<void> {
    const target = this.locate(to);
    const fill = async (swap: string): Promise<void> => {
      const { atimeMs, mtimeMs } = fs.statSync(source);
      await fs.promises.copyFile(source, swap, fs.constants.COPYFILE_EXCL);
      fs.utimesSync(swap, atimeMs / 1000, (Math.floor(mtimeMs) + 0.5) / 1000);
      await flush(swap);
      if (!(await sameBytes(await fs.openAsBlob(source), await fs.openAsBlob(swap)))) {
        throw fileError('failed', to, new ChardError(msg('bad-copy', 'the copy differs from the original')));
      }
    };
    await throughSwap(target, fill, () => refuseUnseen(to, statOf(target), undefined));
    try {
      fs.unlinkSync(source);
    } catch (cause) {
      if (statOf(source)) fs.unlinkSync(target);
      throw cause;
    }
  }

  private locate(path: string): string {
    return resolve(this.root, path);
  }

  private fileAt(path: string): FileStat {
    const stat = statOf(this.locate(path));
    if (!stat && isMisdecoded(this.locate(path))) throw notUtf8();
    if (stat?.kind !== 'file') throw fileError('missing', path);
    return stat;
  }

  /** The full path of a free name whose folder exists. */
  private makeRoom(path: string): string {
    const full = this.locate(path);
    if (statOf(full)) throw fileError('exists', path);
    this.makeFolders(dirname(full), path);
    return full;
  }

  private makeFolders(full: string, path: string): void {
    try {
      fs.mkdirSync(full, { recursive: true });
    } catch (cause) {
      throw codeOf(cause) === 'ENOTDIR' ? fileError('exists', path, cause) : cause;
    }
  }
}

export const createNodeFileSystem = (root: string): FileSystem => new NodeFileSystem(resolve(root));
