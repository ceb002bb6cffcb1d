import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FieldChange } from '../../importer/describe.js';
import type { Effect } from '../../importer/views.js';
import { basename } from '../../util/path.js';
import { Difference } from '../shared/difference.js';
import { Button } from '../shared/button.js';
import { useLoad } from '../shared/use-load.js';
import { t } from '../state/language.js';
import { tidyTracks } from '../tidy/scope.js';
import { tidyService } from '../tidy/service.js';

/** Tidy knows only the tracks of the library. The import waits meanwhile. */
function TidyHeld({ path }: { path: string }): VNode | null {
  const { data: ids = [] } = useLoad(() => tidyService.idsAt([path]), [path]);
  if (ids.length === 0) return null;
  return (
    <Button small kind="quiet" icon="tidy" onClick={() => tidyTracks(ids)}>
      {t('Mend it in Tidy')}
    </Button>
  );
}

function Changes({ label, changes }: { label: string; changes: FieldChange[] }): VNode | null {
  if (!changes.length) return null;
  return (
    <tbody>
      <tr>
        <th colSpan={2}>{label}</th>
      </tr>
      {changes.map(({ field, from, to, guessed }) => (
        <tr key={field}>
          <td class="mono import-field">{field}</td>
          <td>
            {from ? <Difference before={from} after={to} /> : to}
            {guessed && <span class="muted"> {t('(a guess, not written to the file)')}</span>}
          </td>
        </tr>
      ))}
    </tbody>
  );
}

/** Where a task's files go, and every tag that changes. */
export function EffectView({ effect, heading, open }: { effect: Effect; heading: string; open?: boolean }): VNode {
  const { shared, tracks, cover, extras, replaces } = effect;
  const [isOpen, setOpen] = useState(open);
  const count = shared.length + tracks.reduce((sum, { changes }) => sum + changes.length, 0);
  return (
    <div class="import-effect">
      <h3>{heading}</h3>
      <ul class="plain-list mono">
        {tracks.map(({ from, to, problem }) => (
          <li key={from}>
            <span class="muted">{basename(from)} → </span>
            {to ?? <span class="error-text">{t('held back: {reason}', { reason: problem ?? '' })}</span>}
            {to === undefined && <TidyHeld path={from} />}
          </li>
        ))}
        {cover && (
          <li>
            <span class="muted">{t('cover')} → </span>
            {cover}
          </li>
        )}
        {extras.map(({ from, to }) => (
          <li key={from}>
            <span class="muted">{basename(from)} → </span>
            {to}
          </li>
        ))}
      </ul>
      {replaces > 0 && (
        <p>
          {t('Replaces {count, plural, one {# track} other {# tracks}} of the library. Their files go to the trash.', {
            count: replaces,
          })}
        </p>
      )}
      {count > 0 ? (
        <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
          <summary>{t('{count, plural, one {# tag change} other {# tag changes}}', { count })}</summary>
          {isOpen && (
            <table class="table">
              <Changes label={tracks.length > 1 ? t('All tracks') : t('The track')} changes={shared} />
              {tracks.map(({ from, changes }) => (
                <Changes key={from} label={basename(from)} changes={changes} />
              ))}
            </table>
          )}
        </details>
      ) : (
        <p class="muted">{t('No tag changes.')}</p>
      )}
    </div>
  );
}
