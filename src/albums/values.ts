import { ALBUM_LEVEL_FIELDS, type FieldValue, type Values } from '../library/fields.js';
import { isList } from '../library/values.js';
import { commonest } from '../util/commonest.js';
import type { Tagged } from './grouping.js';

const isFilled = (value: FieldValue | undefined): value is FieldValue =>
  isList(value) ? value.length > 0 : Boolean(value);

/** The value that most of the tracks have, for each of the fields that any has. */
export function commonValues(tracks: readonly Tagged[], fields: readonly string[] = ALBUM_LEVEL_FIELDS): Values {
  return Object.fromEntries(
    fields.flatMap((field) => {
      const { value } = commonest(tracks.map(({ values }) => values[field]).filter(isFilled));
      return value === undefined ? [] : [[field, value]];
    }),
  );
}

/** For an album whose tracks name no album artist: its main artist, or various where none has a quarter, as in beets. */
export function inferredCredit(tracks: readonly Tagged[], variousArtists: string): Values {
  const artists = tracks.map(({ values }) => values.artist).filter(isFilled);
  const { value = '', count } = commonest(artists);
  const leads = count === artists.length || (count > 1 && count / artists.length >= 0.25);
  const isCompilation = count < artists.length && tracks.some(({ values }) => values.comp);
  return leads && !isCompilation ? { albumartist: value } : { albumartist: variousArtists, comp: true };
}
