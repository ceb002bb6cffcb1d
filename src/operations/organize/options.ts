import type { MoveOptions } from '../../library/contracts/paths.js';
import type { Watch } from '../../util/progress.js';

export interface MovePlanOptions extends Watch, Pick<MoveOptions, 'formats' | 'numberCollisions' | 'holdUntitled'> {
  /** `false` also moves the tracks whose tags look garbled, which are otherwise held back. */
  holdGarbled?: boolean;
  /** Copy and leave the originals. The rows then name the copies. */
  copy?: boolean;
  /** An absolute folder to use in place of the music folder. Node only. */
  directory?: string;
}
