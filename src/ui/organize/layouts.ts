import { phrase } from '../state/language.js';

/** A ready set of path formats. */
export interface Layout {
  name: string;
  /** The path of one made-up track. */
  example: string;
  formats: Readonly<Record<'default' | 'singleton' | 'comp', string>>;
}

const ALBUM = '$album%aunique{}';
const TRACK = '%if{$disc,$disc-}$track';

export const LAYOUTS: readonly Layout[] = [
  {
    name: phrase('Artist / Album'),
    example: 'Air Low/Night Garden/03 Ember.flac',
    formats: {
      default: `$albumartist/${ALBUM}/$track $title`,
      singleton: 'Non-Album/$artist/$title',
      comp: `Compilations/${ALBUM}/$track $title`,
    },
  },
  {
    name: phrase('Artist / Year Album'),
    example: 'Air Low/1998 Night Garden/03 Ember.flac',
    formats: {
      default: `$albumartist/%if{$year,$year }${ALBUM}/$track $title`,
      singleton: '$artist/Singles/$title%sunique{}',
      comp: `Compilations/%if{$year,$year }${ALBUM}/$track $artist - $title`,
    },
  },
  {
    name: phrase('Artist / Album, with discs'),
    example: 'Air Low/Night Garden/01-03 Ember.flac',
    formats: {
      default: `$albumartist/${ALBUM}/${TRACK} $title`,
      singleton: '$artist/Singles/$title%sunique{}',
      comp: `Compilations/${ALBUM}/${TRACK} $artist - $title`,
    },
  },
  {
    name: phrase('Genre / Artist / Album'),
    example: 'Jazz/Air Low/Night Garden/03 Ember.flac',
    formats: {
      default: `%if{$genres,%first{$genres},No genre}/$albumartist/${ALBUM}/$track $title`,
      singleton: '%if{$genres,%first{$genres},No genre}/$artist/Singles/$title%sunique{}',
      comp: `%if{$genres,%first{$genres},No genre}/Compilations/${ALBUM}/$track $artist - $title`,
    },
  },
  {
    name: phrase('A–Z / Artist / Album'),
    example: 'A/Air Low/Night Garden/03 Ember.flac',
    formats: {
      default: `%upper{%left{%asciify{$albumartist},1}}/$albumartist/${ALBUM}/$track $title`,
      singleton: '%upper{%left{%asciify{$artist},1}}/$artist/Singles/$title%sunique{}',
      comp: `Compilations/${ALBUM}/$track $artist - $title`,
    },
  },
  {
    name: phrase('One folder an album'),
    example: 'Air Low - Night Garden/03 Ember.flac',
    formats: {
      default: `$albumartist - ${ALBUM}/$track $title`,
      singleton: 'Singles/$artist - $title%sunique{}',
      comp: `Various - ${ALBUM}/$track $artist - $title`,
    },
  },
  {
    name: phrase('No folders'),
    example: 'Air Low - Night Garden - 03 Ember.flac',
    formats: {
      default: `$albumartist - ${ALBUM} - $track $title`,
      singleton: '$artist - $title%sunique{}',
      comp: `${ALBUM} - $track $artist - $title`,
    },
  },
];
