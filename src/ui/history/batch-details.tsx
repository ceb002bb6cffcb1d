import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Batch, BatchEntry } from '../../changes/types.js';
import type { FieldValue } from '../../library/fields.js';
import type { RowChange } from '../../library/types.js';
import { Button } from '../shared/button.js';
import { Difference } from '../shared/difference.js';
import { Checkbox } from '../shared/fields.js';
import { Loading, Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { historyService } from './service.js';

const PAGE = 100;
const LONGEST_VALUE = 200;

const VERBS: Record<BatchEntry['action'], string> = {
  edit: 'Edit',
  add: 'Add',
  remove: 'Remove',
  move: 'Move',
  copy: 'Copy',
  link: 'Link',
  tags: 'Write tags',
  write: 'Write file',
  trash: 'To trash',
  delete: 'Delete original',
  prune: 'Remove folder',
};

const STATES: Record<BatchEntry['state'], string> = { todo: 'not done', done: 'in effect', undone: 'undone' };

function textOf(value: FieldValue | undefined): string {
  const text = Array.isArray(value) ? value.join('; ') : String(value ?? '');
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text || '(empty)';
}

function albumName({ id, before, after }: RowChange): string {
  const name = after?.album ?? before?.album;
  return name ? `Album “${textOf(name)}”` : `Album ${id}`;
}

function Entry({ entry, isUnfinished }: { entry: BatchEntry; isUnfinished: boolean }): VNode {
  const { action, path, to, rows = [], tags = [], problem, state } = entry;
  const [row] = rows;
  const name = path ?? (row && (row.kind === 'album' ? albumName(row) : `Track ${row.id}`));
  return (
    <li>
      <span class="muted">{VERBS[action]}</span>
      <div>
        {path && to ? <Difference before={path} after={to} /> : name}
        {action === 'edit' &&
          Object.entries(row?.after ?? {}).map(([field, value]) => (
            <div key={field}>
              <span class="muted">{field}: </span>
              <Difference before={textOf(row?.before?.[field])} after={textOf(value)} />
            </div>
          ))}
        {tags.length > 0 && <div class="muted">{tags.join(', ')}</div>}
        {problem && <div class="error-text">{problem}</div>}
      </div>
      {isUnfinished && <span class="muted">{STATES[state]}</span>}
    </li>
  );
}

export function BatchDetails({ batch }: { batch: Batch }): VNode {
  const [limit, setLimit] = useState(PAGE);
  const [wantsProblems, setWantsProblems] = useState(true);
  const problemsOnly = wantsProblems && batch.failed > 0;
  const { data: entries, error } = useLoad(
    () => historyService.entries(batch.id, limit + 1, problemsOnly),
    [batch.id, limit, problemsOnly],
  );
  const isUnfinished = batch.state === 'partial' || batch.state === 'interrupted';
  return (
    <div class="batch-details stack">
      {batch.failed > 0 && <Checkbox label="Problems only" value={wantsProblems} onChange={setWantsProblems} />}
      {error && <Notice tone="error">{error.message}</Notice>}
      {!entries && !error && <Loading />}
      {entries?.length === 0 && <p class="muted">The files were already as they should be.</p>}
      <ol class="plain-list batch-entries" aria-label={`Steps of ${batch.label}`}>
        {entries?.slice(0, limit).map((entry, n) => (
          <Entry key={n} entry={entry} isUnfinished={isUnfinished} />
        ))}
      </ol>
      {entries && entries.length > limit && (
        <div>
          <Button small onClick={() => setLimit(limit + 5 * PAGE)}>
            Show more
          </Button>
        </div>
      )}
    </div>
  );
}
