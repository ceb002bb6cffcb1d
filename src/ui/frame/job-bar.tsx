import './job-bar.css';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { LogEntry } from '../../hosts/browser/types.js';
import type { JobState } from '../../jobs/types.js';
import { Button } from '../shared/button.js';
import { formatDuration, formatNumber } from '../shared/format.js';
import { ProgressBar } from '../shared/states.js';
import { t, translate } from '../state/language.js';
import { toast } from '../state/toasts.js';
import { lastingJobs, onWorkerEvent, worker } from '../state/worker.js';

// A plugin's job may have no screen or command that waits for its outcome.
onWorkerEvent<LogEntry>('log', ({ text }) => {
  if (typeof text !== 'string' && text.code === 'job-problem') toast(text, { tone: 'error' });
});

export const JobBar = (): VNode | null => (lastingJobs.value.length > 0 ? <JobList /> : null);

function JobList(): VNode {
  const bar = useRef<HTMLElement>(null);
  // Toasts stand above the bar, or they would cover its buttons.
  useLayoutEffect(() => {
    const element = bar.current!;
    const observer = new ResizeObserver(() => {
      document.body.style.setProperty('--job-bar-top', `${innerHeight - element.getBoundingClientRect().top}px`);
    });
    for (const watched of [element, element.parentElement!]) observer.observe(watched);
    return () => observer.disconnect();
  }, []);
  return (
    <section ref={bar} class="job-bar" aria-label={t('Work in progress')}>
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
