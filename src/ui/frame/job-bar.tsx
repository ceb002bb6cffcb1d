import type { VNode } from 'preact';
import { formatNumber } from '../../util/count.js';
import { Button } from '../shared/button.js';
import { ProgressBar } from '../shared/states.js';
import { job, worker } from '../state/worker.js';

export function JobBar(): VNode | null {
  if (!job.value) return null;
  const { label, done, total, current, stopping } = job.value;
  return (
    <section class="job-bar" aria-label="Work in progress">
      <strong>{label}</strong>
      <ProgressBar label={label} done={done} total={total} />
      {done > 0 && <span>{total ? `${formatNumber(done)} of ${formatNumber(total)}` : formatNumber(done)}</span>}
      <span class="muted truncate grow">{current}</span>
      <Button small disabled={stopping} onClick={() => worker.cancelJob()}>
        {stopping ? 'Stopping…' : 'Cancel'}
      </Button>
    </section>
  );
}
