import type { VNode } from 'preact';
import type { EntryDetail } from '../../importer/views.js';
import { Loading, Notice } from '../shared/states.js';

function verdictOf({ state, chosen, automatic, duplicateAction }: EntryDetail): string | undefined {
  if (state === 'imported') return 'Imported.';
  if (state === 'postponed') return 'Left for a later import.';
  if (state === 'skipped') return duplicateAction ? 'Skipped: it is a duplicate.' : 'Skipped.';
  if (state !== 'accepted') return undefined;
  const how =
    chosen === undefined
      ? 'with the tags that it has'
      : automatic
        ? 'with a strong match'
        : 'with the match that you chose';
  return `Ready to import ${how}.${duplicateAction === 'remove' ? ' The old copy goes to the trash.' : ''}`;
}

/** What has become of an entry, or what stands in its way. */
export function Status({ entry, canSearch }: { entry: EntryDetail; canSearch: boolean }): VNode {
  const { state, failures, problems, candidates, duplicates } = entry;
  const verdict = verdictOf(entry);
  const isAsking = state === 'asking';
  return (
    <>
      {verdict && <Notice tone={state === 'accepted' || state === 'imported' ? 'success' : 'info'}>{verdict}</Notice>}
      {problems.length > 0 && <Notice tone="error">{[...new Set(problems)].join(' ')}</Notice>}
      {isAsking && failures.length > 0 && (
        <Notice tone="error">
          <strong>The look-up failed.</strong> {failures.join(' ')}
          <p>Try again, import it as it is, or leave it for later.</p>
        </Notice>
      )}
      {isAsking && !failures.length && !problems.length && !candidates.length && (
        <Notice>
          {canSearch ? 'No match was found. Try another search, or paste its id or URL.' : 'No metadata source is on.'}
        </Notice>
      )}
      {state === 'duplicate' && (
        <Notice tone="warning">
          <strong>You already have this {entry.kind === 'album' ? 'album' : 'track'}.</strong>
          {[...duplicates, `New: ${entry.summary}`].map((line, i) => (
            <p key={i}>{line}</p>
          ))}
        </Notice>
      )}
      {(state === 'waiting' || state === 'searching') && <Loading>Looking it up…</Loading>}
    </>
  );
}
