import { messageOf } from '../util/errors.js';
import { FileError, type FileErrorCode, type FileVersion } from './file-system.js';

const WORDING: Readonly<Record<FileErrorCode, string>> = {
  missing: 'is not there',
  exists: 'is already taken',
  changed: 'has changed since it was read',
  'not-empty': 'is not empty',
  denied: 'cannot be used: permission was refused, or it is read-only',
  full: 'cannot be written: the disk is full',
  'bad-name': 'is a name that cannot be used here',
  failed: 'could not be read or written',
};

/** The same words for the same failure, on every host. */
export function fileError(code: FileErrorCode, path: string, cause?: unknown): FileError {
  const detail = code === 'failed' && cause ? ` (${messageOf(cause)})` : '';
  return new FileError(code, `${path ? `"${path}"` : 'The folder'} ${WORDING[code]}${detail}.`, { cause });
}

export const hasCode = (cause: unknown, ...codes: FileErrorCode[]): boolean =>
  cause instanceof FileError && codes.includes(cause.code);

export const versionOf = (file: Pick<File, 'size' | 'lastModified'>): FileVersion => ({
  size: file.size,
  mtime: file.lastModified,
});

export const sameVersion = (a: FileVersion, b: FileVersion): boolean => a.size === b.size && a.mtime === b.mtime;

/** The rule of `FileSystem.write`: a free path, or the very version that the caller saw. */
export function refuseUnseen(path: string, present: FileVersion | null, replaces: FileVersion | undefined): void {
  if (present && !replaces) throw fileError('exists', path);
  if (!present && replaces) throw fileError('missing', path);
  if (present && replaces && !sameVersion(present, replaces)) throw fileError('changed', path);
}
