import type { MatchConfig } from '../config/types.js';
import type { Values } from '../library/fields.js';
import { assign } from './assignment.js';
import { albumDistance, trackDistance, type Scoring } from './distance.js';
import type { AlbumInfo, AlbumMatch, Proposal, Recommendation, TrackInfo, TrackMatch } from './types.js';

const STRENGTH: readonly Recommendation[] = ['none', 'low', 'medium', 'strong'];

/** A source may leave `index` out: the track's place in the list then stands for it. */
const indexOfTrack = (release: AlbumInfo, position: number): number => release.tracks[position]?.index ?? position + 1;

/** For each item, the track that the match gives it. */
export function matchedTracks({ release, tracks }: AlbumMatch): (TrackInfo | undefined)[] {
  const byIndex = new Map(release.tracks.map((track, position) => [indexOfTrack(release, position), track]));
  return tracks.map((index) => (index === null ? undefined : byIndex.get(index)));
}

export function missingTracks(match: AlbumMatch): TrackInfo[] {
  const given = new Set(matchedTracks(match));
  return match.release.tracks.filter((track) => !given.has(track));
}

function matchRelease(items: readonly Values[], release: AlbumInfo, scoring: Scoring): AlbumMatch {
  const positions = assign(
    items.map((item) => release.tracks.map((track) => trackDistance(item, track, scoring).distance)),
  );
  const tracks = positions.map((position) => release.tracks[position]);
  const trackMatches = items.map((item, i) => {
    const track = tracks[i];
    return track ? trackDistance(item, track, scoring, release.va) : null;
  });
  return {
    release,
    ...albumDistance(items, release, tracks, trackMatches, scoring),
    tracks: positions.map((position) => (position < 0 ? null : indexOfTrack(release, position))),
    trackMatches,
  };
}

function recommend([best, next]: readonly (AlbumMatch | TrackMatch)[], settings: MatchConfig): Recommendation {
  if (!best) return 'none';
  let level: Recommendation;
  if (best.distance < settings.strong_rec_thresh) level = 'strong';
  else if (best.distance <= settings.medium_rec_thresh) level = 'medium';
  else if (!next || next.distance - best.distance >= settings.rec_gap_thresh) level = 'low';
  else return 'none';

  const parts = 'trackMatches' in best ? [best, ...best.trackMatches] : [best];
  for (const { key } of parts.flatMap((part) => part?.penalties ?? [])) {
    const most = settings.max_rec[key];
    if (most && STRENGTH.indexOf(most) < STRENGTH.indexOf(level)) level = most;
  }
  return level;
}

function propose<Candidate extends AlbumMatch | TrackMatch>(
  matches: readonly Candidate[],
  settings: MatchConfig,
): Proposal<Candidate> {
  const candidates = matches.toSorted((a, b) => a.distance - b.distance);
  return { recommendation: recommend(candidates, settings), candidates };
}

/** Keeps the first of those that have the same source and id. */
function distinct<Info extends AlbumInfo | TrackInfo>(infos: readonly Info[], idField: string): Info[] {
  const seen = new Set<string>();
  return infos.filter((info) => {
    const key = JSON.stringify([info.data_source, info[idField]]);
    return !info[idField] || (!seen.has(key) && seen.add(key));
  });
}

export function rankReleases(
  items: readonly Values[],
  releases: readonly AlbumInfo[],
  scoring: Scoring,
): Proposal<AlbumMatch> {
  const { required, ignored } = scoring.settings;
  const complete = releases.filter(
    (release) => release.tracks.length && required.every((field) => (release[field] ?? null) !== null),
  );
  const matches = distinct(complete, 'album_id')
    .map((release) => matchRelease(items, release, scoring))
    .filter(({ penalties }) => !penalties.some(({ key }) => ignored.includes(key)));
  return propose(matches, scoring.settings);
}

export function rankTracks(item: Values, tracks: readonly TrackInfo[], scoring: Scoring): Proposal<TrackMatch> {
  const matches = distinct(tracks, 'track_id').map((track) => ({
    track,
    ...trackDistance(item, track, scoring, true),
  }));
  return propose(matches, scoring.settings);
}
