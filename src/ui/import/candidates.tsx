import type { VNode } from 'preact';
import type { CandidateView, TrackLine } from '../../importer/describe.js';
import type { EntryDetail } from '../../importer/views.js';
import { countOf } from '../../util/count.js';
import { Difference } from '../shared/difference.js';
import { formatClock } from '../shared/format.js';

const TONES = { strong: 'success', medium: 'warning', low: 'error' };

/** Side by side, with "as is" last. */
export function Candidates(props: { entry: EntryDetail; shown: number; onPick: (place: number) => void }): VNode {
  const { entry, shown, onPick } = props;
  const { candidates } = entry;
  return (
    <div class="import-candidates" role="group" aria-label="Candidates">
      {candidates.map(({ similarity, grade, name, artist, details, penalties, tracks, missing }, place) => {
        const extra = tracks.filter(({ to }) => !to).length;
        const gaps = [missing.length && `${missing.length} missing`, extra && `${extra} extra`].filter(Boolean);
        return (
          <button key={place} type="button" aria-pressed={place === shown} onClick={() => onPick(place)}>
            <span class="row">
              <span class={`badge ${TONES[grade]}`}>{similarity}</span>
              {place < 9 && <kbd aria-hidden="true">{place + 1}</kbd>}
            </span>
            <strong>{name}</strong>
            <span>{artist}</span>
            <small class="muted">{details.join(' · ')}</small>
            {gaps.length > 0 && <small>Tracks: {gaps.join(', ')}</small>}
            {penalties.length > 0 && <small class="import-penalties">Differs in {penalties.join(', ')}</small>}
          </button>
        );
      })}
      <button type="button" aria-pressed={shown === candidates.length} onClick={() => onPick(candidates.length)}>
        <span class="row">
          <span class="badge">As is</span>
        </span>
        <strong>{entry.credit.name || 'No title'}</strong>
        <span>{entry.credit.artist || 'No artist'}</span>
        <small class="muted">The tags of your {countOf(entry.tracks, 'file')}</small>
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
    <table class="table import-tracks" aria-label="Tracks">
      <thead>
        <tr>
          <th colSpan={3}>Your files</th>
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
            {from ? <Side line={from} other={to} side="before" showsArtist={showsArtist} /> : gap('Missing')}
            {to ? (
              <Side line={to} other={from} side="after" showsArtist={showsArtist} />
            ) : (
              candidate && gap('Extra: keeps its title')
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
