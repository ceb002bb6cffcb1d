import type { Decoded, Results, Wanted } from '../../audio/types.js';
import type { Message, Text } from '../../i18n/message.js';
import type { Values } from '../../library/fields.js';

/** A track of the library, or one that is being imported. */
export interface AudioTrack {
  /** Absent on an import. */
  readonly id?: number;
  readonly path: string;
  readonly values: Values;
}

export interface HeardTrack extends AudioTrack {
  /** Empty for a track that nothing was wanted of, or that has a `problem`. */
  readonly results: Results;
  readonly decoded?: Decoded;
  /** Why it could not be decoded. It has been reported. */
  readonly problem?: Message;
}

/** Tracks whose results are stored together: an album, or one track. */
export interface AudioGroup<Track = AudioTrack> {
  readonly tracks: readonly Track[];
  /** The album's own fields, when the group is an album. */
  readonly album?: Values;
}

export interface Findings {
  /** Fields to set, in the order of the group's tracks. */
  tracks?: readonly (Values | undefined)[];
  album?: Values;
}

/** One use of the audio. The same object serves a command, an action and an import. */
export interface Analysis {
  /** Which analysers the track is due for. Nothing when it has its values: that is how a second run resumes. */
  wants(track: AudioTrack, group: AudioGroup): Wanted | undefined;
  /** Called once the group is heard, if anything was wanted of it. */
  store?(group: AudioGroup<HeardTrack>): Findings | undefined | Promise<Findings | undefined>;
}

export interface AnalyseOptions {
  /** Ids of tracks, each a group of its own. */
  tracks?: ArrayLike<number>;
  /** Ids of albums, each a group. */
  albums?: ArrayLike<number>;
  /** Write the stored fields to the files. */
  write?: boolean;
  /** The most files at once. By default, one a core. */
  threads?: number;
  label?: Text;
  /** The caller reports the files that cannot be decoded, in `store`. */
  quiet?: boolean;
}

export interface Analysed {
  /** The count of files that were decoded. */
  heard: number;
  failed: number;
}
