import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Batch } from '../../changes/types.js';
import { countOf, formatNumber } from '../../util/count.js';
import { Button } from '../shared/button.js';
import { Icon } from '../shared/icon.js';
import { job } from '../state/worker.js';
import { BatchDetails } from './batch-details.js';
import { runBatch } from './service.js';

const times = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

function standingOf({ state, lastRun }: Batch): { text: string; tone: string } {
  if (state === 'interrupted') return { text: 'Interrupted', tone: 'error' };
  if (state === 'partial') return { text: lastRun === 'undo' ? 'Undone in part' : 'Done in part', tone: 'warning' };
  return state === 'undone' ? { text: 'Undone', tone: '' } : { text: 'Done', tone: 'success' };
}

export function BatchCard({ batch, isNewest }: { batch: Batch; isNewest: boolean }): VNode {
  const { label, state, lastRun, applied, total, failed } = batch;
  const [isOpen, setOpen] = useState(isNewest && failed > 0);
  const { text, tone } = standingOf(batch);
  const isUnfinished = state === 'partial' || state === 'interrupted';
  const disabled = job.value !== undefined;
  return (
    <li class={`card batch ${state}`}>
      <div class="batch-head">
        <button type="button" class="batch-toggle" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          <Icon name={isOpen ? 'down' : 'right'} />
          <span>
            <span class="batch-label">{label}</span>
            <span class="muted batch-facts">
              {times.format(batch.time)}
              {isUnfinished && ` · ${formatNumber(applied)} of ${countOf(total, 'step')} in effect`}
              {failed > 0 && ` · ${countOf(failed, 'problem')}`}
            </span>
          </span>
        </button>
        <div class="row">
          <span class={`badge ${tone}`}>{text}</span>
          {isUnfinished && lastRun !== 'undo' && (
            <Button small disabled={disabled} onClick={() => runBatch('finish', batch)}>
              {failed > 0 ? 'Try again' : 'Finish'}
            </Button>
          )}
          {lastRun === 'undo' && applied < total && (
            <Button small icon="redo" disabled={disabled} onClick={() => runBatch('redo', batch)}>
              Redo
            </Button>
          )}
          {(applied > 0 || state === 'interrupted') && (
            <Button small icon="undo" disabled={disabled} onClick={() => runBatch('undo', batch)}>
              Undo
            </Button>
          )}
        </div>
      </div>
      {isOpen && <BatchDetails batch={batch} />}
    </li>
  );
}
