import { sameVersion } from '../platform/file-errors.js';
import type { FileVersion } from '../platform/file-system.js';
import type { LibraryCore } from './library-core.js';

/** The records that hold, by track id, what the check for damage found in one state of the track's file. */
export const VERDICTS = 'audio-verdicts';

/** A tag write mends no audio, so damage that was known before it is known after it. */
export function carryDamage(library: LibraryCore, id: number, before: FileVersion, after: FileVersion): void {
  const verdicts = library.records<FileVersion & { faults: { level: string }[] }>(VERDICTS);
  const verdict = verdicts.get(String(id));
  if (verdict && sameVersion(verdict, before) && verdict.faults.some(({ level }) => level === 'error'))
    verdicts.set(String(id), { ...verdict, size: after.size, mtime: after.mtime });
}
