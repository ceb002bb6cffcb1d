import { msg, type Message } from '../i18n/message.js';
import { reasonOf } from '../util/errors.js';
import { FileError, type FileErrorCode, type FileVersion } from './file-system.js';

/** The top folder has no name to show, so each sentence has a form for it. */
function describe(code: FileErrorCode, path: string, cause: unknown): Message {
  const top = path ? 'no' : 'yes';
  switch (code) {
    case 'missing':
      return msg('missing', '{top, select, yes {The folder is not there.} other {"{path}" is not there.}}', {
        top,
        path,
      });
    case 'exists':
      return msg('exists', '{top, select, yes {The folder is already taken.} other {"{path}" is already taken.}}', {
        top,
        path,
      });
    case 'changed':
      return msg(
        'changed',
        '{top, select, yes {The folder has changed since it was read.} other {"{path}" has changed since it was read.}}',
        { top, path },
      );
    case 'not-empty':
      return msg('not-empty', '{top, select, yes {The folder is not empty.} other {"{path}" is not empty.}}', {
        top,
        path,
      });
    case 'denied':
      return msg(
        'denied',
        '{top, select, yes {The folder} other {"{path}"}} cannot be used: permission was refused, or it is read-only.',
        { top, path },
      );
    case 'full':
      return msg('full', '{top, select, yes {The folder} other {"{path}"}} cannot be written: the disk is full.', {
        top,
        path,
      });
    case 'bad-name':
      return msg('bad-name', '{top, select, yes {The folder} other {"{path}"}} is a name that cannot be used here.', {
        top,
        path,
      });
    case 'failed':
      return cause
        ? msg('failed', '{top, select, yes {The folder} other {"{path}"}} could not be read or written ({reason}).', {
            top,
            path,
            reason: reasonOf(cause),
          })
        : msg('failed', '{top, select, yes {The folder} other {"{path}"}} could not be read or written.', {
            top,
            path,
          });
  }
}

/** The same words for the same failure, on every host. */
export function fileError(code: FileErrorCode, path: string, cause?: unknown): FileError {
  return new FileError(code, describe(code, path, cause), { cause });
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
