import './job-bar.css';
import type { VNode } from 'preact';
import type { JobState } from '../../jobs/types.js';
import { Button } from '../shared/button.js';
import { formatDuration, formatNumber } from '../shared/format.js';
import { ProgressBar } from '../shared/states.js';
import { t, translate } from '../state/language.js';
import { lastingJobs, worker } from '../state/worker.js';

export function JobBar(): VNode | null {
  if (lastingJobs.value.length === 0) return null;
  return (
    <section class="job-bar" aria-label={t('Work in progress')}>
      {lastingJobs.value.map((job) => (
        <JobRow key={job.id} job={job} />
      ))}
    </section>
  );
}

function countOf({ done, total }: JobState): string {
  if (total) return t('{done, number} of {total, number}', { done, total });
  return done > 0 ? formatNumber(done) : '';
}

function outlookOf({ status, secondsLeft }: JobState): string {
  if (status === 'paused') return t('Paused');
  return status === 'running' && secondsLeft ? t('{time} left', { time: formatDuration(secondsLeft) }) : '';
}

function JobRow({ job }: { job: JobState }): VNode {
  const { id, done, total, current, status, pausable } = job;
  const label = translate(job.label);
  const isPaused = status === 'paused';
  return (
    <div class="job" role="group" aria-label={label}>
      <strong class="truncate" title={label}>
        {label}
      </strong>
      {/* A bar with no total moves, which a paused job must not seem to. */}
      <ProgressBar label={label} done={isPaused && !total ? 0 : done} total={total || (isPaused ? 1 : undefined)} />
      <span>{[countOf(job), outlookOf(job)].filter(Boolean).join(' · ')}</span>
      <span class="job-current muted truncate grow">{current}</span>
      <div class="job-buttons">
        {pausable && status !== 'cancelling' && (
          <Button small onClick={() => worker.controlJob(id, isPaused ? 'resume' : 'pause')}>
            {isPaused ? t('Resume') : t('Pause')}
          </Button>
        )}
        <Button small disabled={status === 'cancelling'} onClick={() => worker.controlJob(id, 'cancel')}>
          {status === 'cancelling' ? t('Stopping…') : t('Cancel')}
        </Button>
      </div>
    </div>
  );
}
