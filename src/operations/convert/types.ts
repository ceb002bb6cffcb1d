import type { Outcome, Problem } from '../../changes/types.js';
import type { Message } from '../../i18n/message.js';
import type { JobOptions } from '../../jobs/types.js';
import type { Item } from '../../library/types.js';
import type { FileSystem } from '../../platform/file-system.js';
import type { ConvertSettings } from './settings.js';

/** Where copies go: `root` among `files`. `source` names a folder that is attached for the journal. */
export interface Destination {
  files: FileSystem;
  root: string;
  source?: string;
}

export interface ConvertRequest {
  ids: ArrayLike<number>;
  settings: ConvertSettings;
  /** Gets the copies or, with `keep_new`, the originals. Without it, originals go to the trash. */
  destination?: Destination;
}

/** What is to become of one track, or of one album's cover. */
export interface Conversion {
  action: 'convert' | 'copy' | 'link' | 'hardlink' | 'cover' | 'skip';
  /** The track. For a cover, one of its album's. */
  id: number;
  /** The track's file. */
  from: string;
  /** The file that is made, or that is there already. */
  path: string;
  /** An outdated file is there. */
  replaces?: boolean;
  /** `path` becomes the track's file, and its original goes to `keptAt`, or else to the trash. */
  supersedes?: boolean;
  keptAt?: string;
}

export interface ConversionPlan {
  conversions: Conversion[];
  /** The tracks that cannot be converted, and why. */
  problems: Problem[];
  warnings: Problem[];
}

export interface Tally {
  converted: number;
  copied: number;
  skipped: number;
  problems: Problem[];
  warnings: Problem[];
}

export interface ConvertOptions extends JobOptions {
  /** A batch to join, such as an import's. */
  batch?: number;
  /** Called once a file is in place. */
  onMade?(conversion: Conversion, item: Item): void | Promise<void>;
}

export interface ConvertOutcome extends Outcome, Tally {
  /** One sentence on what was done. */
  summary: Message;
}
