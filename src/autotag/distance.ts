import type { MatchConfig } from '../config/types.js';
import type { Values } from '../library/fields.js';
import { compileRegex } from '../regex/regex.js';
import { stringDistance } from './string-distance.js';
import type { AlbumInfo, DistanceTerm, Match, MetadataSource, TrackInfo } from './types.js';
import { commonNumber, commonText, likelyArtist, meansVarious, numberOf, textOf } from './values.js';

/** All that a distance depends on, beside the two things compared. */
export interface Scoring {
  settings: MatchConfig;
  terms?: readonly DistanceTerm[];
  sources?: readonly MetadataSource[];
}

/** The year of the first gramophone discs stands in for an unknown original year. */
const EARLIEST_YEAR = 1889;

const ratio = (part: number, whole: number): number => (whole ? Math.max(Math.min(part, whole), 0) / whole : 0);

function rank(value: string, preferred: readonly string[]): number {
  const place = preferred.findIndex((pattern) => compileRegex(pattern, { ignoreCase: true }).match(value));
  return place < 0 ? 1 : place / preferred.length;
}

/** A weighted mean of penalties. */
class Tally {
  private readonly sums = new Map<string, number>();
  private most = 0;
  constructor(private readonly scoring: Scoring) {}

  add(key: string, penalty: number | boolean, times = 1, defaultWeight = 0): void {
    const weight = (this.scoring.settings.distance_weights[key] ?? defaultWeight) * times;
    this.most += weight;
    this.sums.set(key, (this.sums.get(key) ?? 0) + Number(penalty) * weight);
  }

  addTerms(measure: (term: DistanceTerm) => number | undefined): void {
    for (const term of this.scoring.terms ?? []) {
      const penalty = measure(term);
      if (penalty !== undefined && !Number.isNaN(penalty)) this.add(term.key, ratio(penalty, 1), 1, term.weight);
    }
  }

  addSource(before: string, after = ''): void {
    const sources = (this.scoring.sources ?? []).filter(({ relays }) => !relays);
    if (before === after || (!before && sources.length < 2)) return;
    this.add('data_source', sources.find(({ name }) => name === after)?.mismatchPenalty ?? 0.5);
  }

  result(): Match {
    const penalties = [...this.sums].filter(([, sum]) => sum > 0);
    return {
      distance: this.most && penalties.reduce((total, [, sum]) => total + sum, 0) / this.most,
      penalties: penalties
        .map(([key, sum]) => ({ key, share: sum / this.most }))
        .sort((a, b) => b.share - a.share || a.key.localeCompare(b.key)),
    };
  }
}

export function trackDistance(item: Values, track: TrackInfo, scoring: Scoring, withArtist = false): Match {
  const { track_length_grace: grace, track_length_max: longest } = scoring.settings;
  const tally = new Tally(scoring);
  if (track.length) tally.add('track_length', ratio(Math.abs(numberOf(item.length) - track.length) - grace, longest));
  tally.add('track_title', stringDistance(textOf(item.title), track.title ?? undefined));
  if (withArtist && track.artist && !meansVarious(textOf(item.artist))) {
    tally.add('track_artist', stringDistance(textOf(item.artist), track.artist));
  }
  const number = numberOf(item.track);
  if (track.index && number) tally.add('track_index', number !== track.index && number !== track.medium_index);
  if (item.mb_trackid) tally.add('track_id', item.mb_trackid !== track.track_id);
  if (track.medium && numberOf(item.disc)) tally.add('medium', numberOf(item.disc) !== track.medium);
  tally.addSource(textOf(item.data_source), track.data_source ?? undefined);
  tally.addTerms((term) => term.track?.(item, track));
  return tally.result();
}

function yearPenalty(year: number, release: AlbumInfo, preferOriginal: boolean): number | undefined {
  if (!release.year) return undefined;
  const original = release.original_year || EARLIEST_YEAR;
  const span = Math.abs(new Date().getFullYear() - original);
  if (preferOriginal) return ratio(Math.abs(release.year - original), span);
  if (!year) return undefined;
  if (year === release.year || year === release.original_year) return 0;
  return release.original_year ? ratio(Math.abs(year - release.year), span) : 1;
}

/** `tracks[i]` is the track given to `items[i]`, and `trackMatches[i]` how well it fits. */
export function albumDistance(
  items: readonly Values[],
  release: AlbumInfo,
  tracks: readonly (TrackInfo | undefined)[],
  trackMatches: readonly (Match | null)[],
  scoring: Scoring,
): Match {
  const { preferred } = scoring.settings;
  const tally = new Tally(scoring);
  const compare = (field: 'country' | 'label' | 'catalognum' | 'albumdisambig'): void => {
    const current = commonText(items, field);
    if (current && release[field]) tally.add(field, stringDistance(current, release[field]));
  };

  if (!release.va) tally.add('artist', stringDistance(likelyArtist(items), release.artist ?? undefined));
  tally.add('album', stringDistance(commonText(items, 'album'), release.album ?? undefined));

  const media = commonText(items, 'media');
  // `2xCD` is a CD too.
  const preferredMedia = preferred.media.map((pattern) => `(?:\\d+x)?(?:${pattern})`);
  if (release.media && preferredMedia.length) tally.add('media', rank(release.media, preferredMedia));
  else if (release.media && media) tally.add('media', media !== release.media);

  const discs = commonNumber(items, 'disctotal');
  if (discs && release.mediums) {
    tally.add('mediums', discs !== release.mediums, Math.abs(discs - release.mediums) || 1);
  }

  const year = yearPenalty(commonNumber(items, 'year'), release, preferred.original_year);
  if (year !== undefined) tally.add('year', year);

  if (release.country && preferred.countries.length) tally.add('country', rank(release.country, preferred.countries));
  else compare('country');
  compare('label');
  compare('catalognum');
  compare('albumdisambig');

  const id = commonText(items, 'mb_albumid');
  if (id) tally.add('album_id', id !== release.album_id);

  const matched = trackMatches.filter((match) => match !== null);
  for (const { distance } of matched) tally.add('tracks', distance);
  tally.add('missing_tracks', 1, release.tracks.length - matched.length);
  tally.add('unmatched_tracks', 1, items.length - matched.length);
  tally.addSource(commonText(items, 'data_source'), release.data_source ?? undefined);
  tally.addTerms((term) => term.album?.(items, release, tracks));
  return tally.result();
}
