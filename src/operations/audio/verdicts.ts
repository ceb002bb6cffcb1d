import type { Fault } from '../../audio/analysers/damage.js';
import { VERDICTS } from '../../library/damage-record.js';
import { hasChanged, knownFile } from '../../library/file-state.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Records } from '../../library/types.js';
import type { FileVersion } from '../../platform/file-system.js';

export type { Fault };

/** What was found in one state of a track's file. */
export interface Verdict extends FileVersion {
  /** When, in milliseconds. */
  checked: number;
  /** None for a sound file. */
  faults: Fault[];
}

/** By track id. They can be found again at any time, so they are no part of the history. */
export const verdictsIn = (library: LibraryCore): Records<Verdict> => library.records<Verdict>(VERDICTS);

export const isOf = (verdict: Verdict, file: FileVersion): boolean =>
  verdict.size === file.size && verdict.mtime === file.mtime;

export const hasErrors = (faults: readonly Fault[]): boolean => faults.some(({ level }) => level === 'error');

/** A track's faults, by its row alone. Nothing if it has not been checked since its file last changed. */
export function knownFaults(library: LibraryCore, id: number): Fault[] | undefined {
  const [verdict, item] = [verdictsIn(library).get(String(id)), library.item(id)];
  return verdict && item && !hasChanged(knownFile(item), verdict) ? verdict.faults : undefined;
}
