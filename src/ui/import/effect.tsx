import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FieldChange } from '../../importer/describe.js';
import type { Effect } from '../../importer/views.js';
import { countOf } from '../../util/count.js';
import { basename } from '../../util/path.js';
import { Difference } from '../shared/difference.js';

function Changes({ label, changes }: { label: string; changes: FieldChange[] }): VNode | null {
  if (!changes.length) return null;
  return (
    <tbody>
      <tr>
        <th colSpan={2}>{label}</th>
      </tr>
      {changes.map(({ field, from, to }) => (
        <tr key={field}>
          <td class="mono import-field">{field}</td>
          <td>{from ? <Difference before={from} after={to} /> : to}</td>
        </tr>
      ))}
    </tbody>
  );
}

/** Where a task's files go, and every tag that changes. */
export function EffectView({ effect, heading, open }: { effect: Effect; heading: string; open?: boolean }): VNode {
  const { shared, tracks, cover, replaces } = effect;
  const [isOpen, setOpen] = useState(open);
  const count = shared.length + tracks.reduce((sum, { changes }) => sum + changes.length, 0);
  return (
    <div class="import-effect">
      <h3>{heading}</h3>
      <ul class="plain-list mono">
        {tracks.map(({ from, to, problem }) => (
          <li key={from}>
            <span class="muted">{basename(from)} → </span>
            {to ?? <span class="error-text">held back: {problem}</span>}
          </li>
        ))}
        {cover && (
          <li>
            <span class="muted">cover → </span>
            {cover}
          </li>
        )}
      </ul>
      {replaces > 0 && <p>Replaces {countOf(replaces, 'track')} of the library. Their files go to the trash.</p>}
      {count > 0 ? (
        <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
          <summary>{countOf(count, 'tag change')}</summary>
          {isOpen && (
            <table class="table">
              <Changes label={tracks.length > 1 ? 'All tracks' : 'The track'} changes={shared} />
              {tracks.map(({ from, changes }) => (
                <Changes key={from} label={basename(from)} changes={changes} />
              ))}
            </table>
          )}
        </details>
      ) : (
        <p class="muted">No tag changes.</p>
      )}
    </div>
  );
}
