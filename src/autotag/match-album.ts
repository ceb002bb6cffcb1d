import { readConfig } from '../config/config.js';
import { msg } from '../i18n/message.js';
import type { Values } from '../library/fields.js';
import type { Item } from '../library/types.js';
import { ChardError } from '../util/errors.js';
import { rankReleases } from './rank.js';
import type { AlbumInfo, AlbumMatch, Proposal } from './types.js';

export interface MatchOptions {
  /** The text of a beets config. Its `match` section is used. */
  config?: string;
}

const isItem = (item: Values | Item): item is Item => typeof item.values === 'function';

/** Holds an album's tracks, as fields or as a library's items, against releases, and ranks those as beets does. */
export function matchAlbum(
  items: Iterable<Values | Item>,
  releases: Iterable<AlbumInfo>,
  options: MatchOptions = {},
): Proposal<AlbumMatch> {
  const tracks = Array.from(items, (item) => (isItem(item) ? item.values() : item));
  if (!tracks.length) throw new ChardError(msg('no-tracks', 'An album needs at least one track to be matched'));
  const candidates = [...releases];
  const broken = candidates.findIndex((release) => !Array.isArray(release?.tracks));
  if (broken >= 0)
    throw new ChardError(msg('bad-release', 'Release {number} has no list of tracks', { number: broken + 1 }));
  return rankReleases(tracks, candidates, { settings: readConfig(options.config ?? '').match });
}
