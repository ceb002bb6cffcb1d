import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Batch } from '../../changes/types.js';
import { countOf, formatNumber } from '../../util/count.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { ProgressBar } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { access, requireAccess } from '../state/access.js';
import { attempt } from '../state/toasts.js';
import { generation } from '../state/worker.js';
import { historyService, runBatch } from './service.js';

const DOING: Record<Batch['lastRun'], string> = { apply: 'applying', undo: 'undoing', redo: 'redoing' };

/** Offers to finish or take back a batch that a crash, or a lost folder, cut short. */
export default function RecoveryPrompt(): VNode | null {
  const { data: batches } = useLoad(() => historyService.batches(), [generation.value]);
  const [answered, setAnswered] = useState<string>();
  const batch = batches?.find(({ state }) => state === 'interrupted');
  const key = batch && `${generation.value} ${batch.id} ${batch.lastRun}`;
  const canWrite = access.value === 'write';
  useEffect(() => {
    if (key && canWrite) void attempt(() => historyService.recover());
  }, [key, canWrite]);
  if (!batch || answered === key) return null;

  const later = (): void => setAnswered(key);
  const answer = (action: 'undo' | 'redo' | 'finish') => async (): Promise<void> => {
    if (!(await requireAccess())) return;
    later();
    await runBatch(action, batch);
  };
  const wasUndo = batch.lastRun === 'undo';
  const actions = (
    <>
      <Button kind="quiet" onClick={later}>
        Decide later
      </Button>
      <Button icon={wasUndo ? 'redo' : 'undo'} onClick={answer(wasUndo ? 'redo' : 'undo')}>
        {wasUndo ? 'Redo it' : 'Undo it'}
      </Button>
      <Button kind="primary" autofocus onClick={answer('finish')}>
        {wasUndo ? 'Finish undoing' : 'Finish it'}
      </Button>
    </>
  );
  return (
    <Dialog title="A change was interrupted" onClose={later} actions={actions}>
      <p>
        Chard was stopped while {DOING[batch.lastRun]} <strong>{batch.label}</strong>. Each step was written down before
        it was taken, so you can go either way from here.
      </p>
      <ProgressBar label="Steps in effect" done={batch.applied} total={batch.total} />
      <p class="muted">
        {canWrite
          ? `${formatNumber(batch.applied)} of ${countOf(batch.total, 'step')} are in effect.`
          : 'The browser will ask for the music folder, so that Chard can see how far it got.'}
      </p>
    </Dialog>
  );
}
