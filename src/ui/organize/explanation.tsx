import type { VNode } from 'preact';
import type { Draft, Entry } from '../../operations/organize/types.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { Difference } from '../shared/difference.js';
import { Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { edit } from '../state/selection.js';
import { Pairs } from './field-guide.js';
import { isHeld } from './rows.js';
import { ruleName } from './rules.js';
import { organizeService } from './service.js';

const CAUSES = new Map([
  ['default', 'no other rule matches it'],
  ['comp', 'it is on a compilation'],
  ['singleton', 'it belongs to no album'],
]);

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
  const { id, from, to, rule, status, reason, notes = [] } = entry;
  const { data } = useLoad(() => organizeService.explain(draft, entry), [entry]);
  const editTags = (): void => {
    onClose();
    edit('item', [id!]);
  };
  return (
    <Dialog
      title="Why this path?"
      wide
      onClose={onClose}
      actions={
        id !== undefined && (
          <Button icon="edit" onClick={editTags}>
            Edit its tags
          </Button>
        )
      }
    >
      <dl class="explanation">
        <dt>Now</dt>
        <dd>
          <Difference before={from} after={to} side="before" />
        </dd>
        {from !== to && (
          <>
            <dt>{isHeld(entry) ? 'Would be' : 'Will be'}</dt>
            <dd>
              <Difference before={from} after={to} side="after" />
            </dd>
          </>
        )}
        {rule !== undefined && (
          <>
            <dt>Rule</dt>
            <dd>
              <strong>{ruleName(rule)}</strong>, because{' '}
              {CAUSES.get(rule) ?? 'it is the first rule whose search matches'}.
            </dd>
            <dt>Format</dt>
            <dd>
              <code>{draft.formats.find(({ query }) => query === rule)?.template}</code>
            </dd>
          </>
        )}
      </dl>
      {rule === undefined && <p>This file goes along with the tracks that it lies beside.</p>}
      {isHeld(entry) && (
        <Notice tone={status === 'failed' ? 'error' : 'warning'}>
          <strong>It is held back, and stays where it is.</strong> {reason}
          {!!data?.rivals.length && (
            <ul class="rivals">
              {data.rivals.map((path) => (
                <li key={path}>{path}</li>
              ))}
            </ul>
          )}
        </Notice>
      )}
      {notes.length > 0 && <Notice>{notes.join(' ')}</Notice>}
      {!!data?.fields.length && (
        <Pairs heads={['Field', 'For this track']} rows={data.fields.map(([name, text]) => [`$${name}`, text])} />
      )}
    </Dialog>
  );
}
