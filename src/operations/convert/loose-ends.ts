// Once a converted file is the track's, its original has to be put away, and playlists have to follow. A crash or a
// full disk can come between, so both are noted first, and the next run sees to what is left.
import { labelled } from '../../changes/label.js';
import type { Batch, Outcome, Step } from '../../changes/types.js';
import { msg } from '../../i18n/message.js';
import type { LibraryCore } from '../../library/library-core.js';
import { sameVersion } from '../../platform/file-errors.js';
import type { FileVersion } from '../../platform/file-system.js';
import { dirname, isAbsolute, pathInside } from '../../util/path.js';
import type { OperationContext } from '../context.js';
import { followMoves } from '../playlists/follow.js';
import type { Tally } from './types.js';

export interface LooseEnd {
  id: number;
  from: string;
  /** Of the original. */
  version: FileVersion;
  to: string;
  keptAt?: string;
}

const recordsIn = (library: LibraryCore) => library.records<LooseEnd>('converting');

/** Records come with backups too, so one moves a file only from beside its track to the folder that the user names. */
const belongsIn = (root: string, { from, to, keptAt }: LooseEnd): boolean =>
  keptAt !== undefined &&
  dirname(from) === dirname(to) &&
  !keptAt.split(/[/\\]/).includes('..') &&
  (root === '' ? !isAbsolute(keptAt) : pathInside(root, keptAt) !== undefined);

/** One serves one run. */
export class LooseEnds {
  private readonly ends = new Map<string, LooseEnd>();

  constructor(private readonly context: OperationContext) {}

  note(end: LooseEnd): void {
    this.ends.set(end.from, end);
    recordsIn(this.context.library).set(end.from, end);
  }

  /** Takes over what earlier runs left, and gives the steps for those of their originals that belong in `root`. */
  async takeUp(root?: string): Promise<Step[]> {
    const { library } = this.context;
    const left = recordsIn(library).entries();
    const tracks = new Set(
      left.length > 0 ? library.column('item', 'path', library.ids('item', 'id+'), { stored: true }) : [],
    );
    const steps: Step[] = [];
    for (const [from, end] of left) {
      // A scan has since made a track of the original.
      if (tracks.has(from)) {
        recordsIn(library).delete(from);
        continue;
      }
      this.ends.set(from, end);
      if (root !== undefined && belongsIn(root, end) && (await this.isStranded(end)))
        steps.push({ kind: 'move', from: end.from, to: end.keptAt! });
    }
    return steps;
  }

  /** The track has its new file, and the original still lies in the music folder. */
  async isStranded(end: LooseEnd): Promise<boolean> {
    if (!this.isInEffect(end)) return false;
    const present = await this.context.host.files.stat(end.from);
    return present !== null && sameVersion(present, end.version);
  }

  /** Playlists follow their tracks to the new files. It comes after the job, so that a cancel cannot leave it out. */
  async tie({ batch }: Outcome, tally: Tally): Promise<Batch | undefined> {
    const { library, host, changes } = this.context;
    const moves = [...this.ends.values()]
      .filter((end) => this.isInEffect(end))
      .map(({ id, from, to }) => ({ from, to, item: id }));
    const { steps, notes } = await followMoves({ library, files: host.files }, moves);
    const title = msg('lists-follow-conversion', 'Point playlists to converted files');
    const followed = await changes.apply({ ...labelled(title), steps, notes: [] }, { batch: batch?.id });
    tally.problems.push(...followed.problems);
    tally.warnings.push(...notes.filter(({ level }) => level !== 'info'));
    for (const [from, end] of this.ends)
      if (!(end.keptAt && (await this.isStranded(end)))) recordsIn(library).delete(from);
    return followed.batch;
  }

  /** Not if it failed, or was undone. */
  private isInEffect({ id, to }: LooseEnd): boolean {
    return this.context.library.item(id)?.path === to;
  }
}
