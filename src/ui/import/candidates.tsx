import type { VNode } from 'preact';
import type { CandidateView, TrackLine } from '../../importer/describe.js';
import type { EntryDetail } from '../../importer/views.js';
import { Difference } from '../shared/difference.js';
import { formatClock, formatList } from '../shared/format.js';
import { phrase, t, translatePlain } from '../state/language.js';

const TONES = { strong: 'success', medium: 'warning', low: 'error' };

const PENALTIES = new Map([
  ['album', phrase('album')],
  ['albumdisambig', phrase('disambiguation')],
  ['artist', phrase('artist')],
  ['catalognum', phrase('catalogue number')],
  ['country', phrase('country')],
  ['data_source', phrase('data source')],
  ['id', phrase('id')],
  ['index', phrase('track number')],
  ['label', phrase('label')],
  ['length', phrase('length')],
  ['media', phrase('media')],
  ['medium', phrase('disc number')],
  ['mediums', phrase('number of discs')],
  ['missing_tracks', phrase('missing tracks')],
  ['title', phrase('title')],
  ['tracks', phrase('tracks')],
  ['unmatched_tracks', phrase('unmatched tracks')],
  ['year', phrase('year')],
]);

/** A plugin's own penalty goes by its key. */
function penaltyName(key: string): string {
  const name = PENALTIES.get(key);
  return name ? t(name) : translatePlain(key.replaceAll('_', ' '));
}

function describeGaps(missing: number, extra: number): string | undefined {
  if (missing && extra) return t('Tracks: {missing, number} missing, {extra, number} extra', { missing, extra });
  if (missing) return t('Tracks: {missing, number} missing', { missing });
  return extra ? t('Tracks: {extra, number} extra', { extra }) : undefined;
}

/** Side by side, with "as is" last. */
export function Candidates(props: { entry: EntryDetail; shown: number; onPick: (place: number) => void }): VNode {
  const { entry, shown, onPick } = props;
  const { candidates } = entry;
  return (
    <div class="import-candidates" role="group" aria-label={t('Candidates')}>
      {candidates.map(({ similarity, grade, name, artist, details, penalties, tracks, missing }, place) => {
        const extra = tracks.filter(({ to }) => !to).length;
        const gaps = describeGaps(missing.length, extra);
        return (
          <button key={place} type="button" aria-pressed={place === shown} onClick={() => onPick(place)}>
            <span class="row">
              <span class={`badge ${TONES[grade]}`}>{similarity}</span>
              {place < 9 && <kbd aria-hidden="true">{place + 1}</kbd>}
            </span>
            <strong>{name}</strong>
            <span>{artist}</span>
            <small class="muted">{details.join(' · ')}</small>
            {gaps && <small>{gaps}</small>}
            {penalties.length > 0 && (
              <small class="import-penalties">
                {t('Differs in {aspects}', { aspects: formatList(penalties.map(penaltyName)) })}
              </small>
            )}
          </button>
        );
      })}
      <button type="button" aria-pressed={shown === candidates.length} onClick={() => onPick(candidates.length)}>
        <span class="row">
          <span class="badge">{t('As is')}</span>
        </span>
        <strong>{entry.credit.name || t('No title')}</strong>
        <span>{entry.credit.artist || t('No artist')}</span>
        <small class="muted">
          {t('The tags of your {count, plural, one {# file} other {# files}}', { count: entry.tracks })}
        </small>
      </button>
    </div>
  );
}

const lengthOf = ({ length }: TrackLine): string => (length ? formatClock(Math.round(length)) : '');

interface SideProps {
  line: TrackLine;
  other?: TrackLine;
  side: 'before' | 'after';
  showsArtist: boolean;
}

function Side({ line, other, side, showsArtist }: SideProps): VNode {
  const marked = (key: 'number' | 'title' | 'artist'): VNode | string => {
    if (!other) return line[key];
    const [before, after] = side === 'before' ? [line, other] : [other, line];
    return <Difference before={before[key]} after={after[key]} side={side} />;
  };
  return (
    <>
      <td class="import-number">{marked('number')}</td>
      <td>
        {marked('title')}
        {showsArtist && <small class="muted"> · {marked('artist')}</small>}
      </td>
      <td class="import-number muted">{lengthOf(line)}</td>
    </>
  );
}

/** Each file beside the track that the candidate makes of it. */
export function TrackTable({ files, candidate }: { files: TrackLine[]; candidate?: CandidateView }): VNode {
  const rows: { from?: TrackLine; to?: TrackLine }[] = candidate
    ? [...candidate.tracks, ...candidate.missing.map((to) => ({ to }))]
    : files.map((from) => ({ from }));
  // One artist for all is named above already.
  const showsArtist = (['from', 'to'] as const).some(
    (side) => new Set(rows.flatMap((row) => row[side]?.artist ?? [])).size > 1,
  );
  const gap = (text: string): VNode => (
    <td colSpan={3}>
      <span class="badge warning">{text}</span>
    </td>
  );
  return (
    <table class="table import-tracks" aria-label={t('Tracks')}>
      <thead>
        <tr>
          <th colSpan={3}>{t('Your files')}</th>
          {candidate && (
            <th colSpan={3}>
              {candidate.url ? (
                <a href={candidate.url} target="_blank" rel="noreferrer">
                  {candidate.name}
                </a>
              ) : (
                candidate.name
              )}
            </th>
          )}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ from, to }, i) => (
          <tr key={i}>
            {from ? <Side line={from} other={to} side="before" showsArtist={showsArtist} /> : gap(t('Missing'))}
            {to ? (
              <Side line={to} other={from} side="after" showsArtist={showsArtist} />
            ) : (
              candidate && gap(t('Extra: keeps its title'))
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
