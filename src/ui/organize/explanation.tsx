import type { ComponentChildren, VNode } from 'preact';
import type { Draft, Entry } from '../../hosts/browser/organize/types.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { Difference } from '../shared/difference.js';
import { Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { rich, t, translate } from '../state/language.js';
import { edit } from '../state/selection.js';
import { tidyTracks } from '../tidy/scope.js';
import { Pairs } from './field-guide.js';
import { isHeld } from './rows.js';
import { ruleName } from './rules.js';
import { organizeService } from './service.js';

function whyChosen(query: string): ComponentChildren {
  const rule = ruleName(query);
  if (query === 'default') return rich('<strong>{rule}</strong>, because no other rule matches it.', { rule });
  if (query === 'comp') return rich('<strong>{rule}</strong>, because it is on a compilation.', { rule });
  if (query === 'singleton') return rich('<strong>{rule}</strong>, because it belongs to no album.', { rule });
  return rich('<strong>{rule}</strong>, because it is the first rule whose search matches.', { rule });
}

/** Which rule chose a path, and from what. */
export function ExplanationDialog({
  draft,
  entry,
  onClose,
}: {
  draft: Draft;
  entry: Entry;
  onClose: () => void;
}): VNode {
  const { id, from, to, rule, status, reasonMessage, noteMessages = [] } = entry;
  const { data } = useLoad(() => organizeService.explain(draft, entry), [entry]);
  const editTags = (): void => {
    onClose();
    edit('item', [id!]);
  };
  return (
    <Dialog
      title={t('Why this path?')}
      wide
      onClose={onClose}
      actions={
        id !== undefined && (
          <>
            <Button icon="edit" onClick={editTags}>
              {t('Edit its tags')}
            </Button>
            {isHeld(entry) && (
              <Button kind="primary" icon="tidy" onClick={() => tidyTracks([id])}>
                {t('Mend it in Tidy')}
              </Button>
            )}
          </>
        )
      }
    >
      <dl class="explanation">
        <dt>{t('Now')}</dt>
        <dd>
          <Difference before={from} after={to} side="before" />
        </dd>
        {from !== to && (
          <>
            <dt>{isHeld(entry) ? t('Would be') : t('Will be')}</dt>
            <dd>
              <Difference before={from} after={to} side="after" />
            </dd>
          </>
        )}
        {rule !== undefined && (
          <>
            <dt>{t('Rule')}</dt>
            <dd>{whyChosen(rule)}</dd>
            <dt>{t('Format')}</dt>
            <dd>
              <code>{draft.formats.find(({ query }) => query === rule)?.template}</code>
            </dd>
          </>
        )}
      </dl>
      {rule === undefined && <p>{t('This file goes along with the tracks that it lies beside.')}</p>}
      {isHeld(entry) && (
        <Notice tone={status === 'failed' ? 'error' : 'warning'}>
          <strong>{t('It is held back, and stays where it is.')}</strong> {reasonMessage && translate(reasonMessage)}
          {!!data?.rivals.length && (
            <ul class="rivals">
              {data.rivals.map((path) => (
                <li key={path}>{path}</li>
              ))}
            </ul>
          )}
        </Notice>
      )}
      {noteMessages.length > 0 && <Notice>{noteMessages.map(translate).join(' ')}</Notice>}
      {!!data?.fields.length && (
        <Pairs heads={[t('Field'), t('For this track')]} rows={data.fields.map(([name, text]) => [`$${name}`, text])} />
      )}
    </Dialog>
  );
}
