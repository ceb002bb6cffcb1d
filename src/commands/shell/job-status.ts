import type { Jobs, JobState } from '../../jobs/types.js';
import type { Terminal } from '../types.js';

const SHOW_EVERY_MS = 100;

function timeLeft(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 60) return `${seconds} s left`;
  return minutes < 60 ? `${minutes} min left` : `${Math.floor(minutes / 60)} h ${minutes % 60} min left`;
}

function describe({ label, done, total, secondsLeft, status }: JobState): string {
  const count = total ? `${done} of ${total}` : done > 0 ? `${done}` : '';
  const rest = status === 'cancelling' ? 'stopping' : secondsLeft ? timeLeft(secondsLeft) : '';
  return [label.message, [count, rest].filter(Boolean).join(', ')].filter(Boolean).join(': ');
}

/** Keeps the terminal's status line on the running jobs, and cancels them all at `signal`, the user's Ctrl+C. */
export function followJobs(jobs: Jobs, terminal: Pick<Terminal, 'status'>, signal: AbortSignal): void {
  let shownAt = 0;
  let timer: ReturnType<typeof setInterval> | undefined;

  function show(): void {
    const running = jobs.list();
    shownAt = Date.now();
    terminal.status([running.map(describe).join(' | '), running.at(-1)?.current].filter(Boolean).join('  '));
  }
  const cancelAll = (): void => jobs.list().forEach(({ id }) => jobs.cancel(id));

  jobs.onChange((change) => {
    if (change === 'status') {
      if (signal.aborted) cancelAll();
      if (jobs.list().length === 0) {
        clearInterval(timer);
        timer = undefined;
        return terminal.status('');
      }
      // A quick job shows nothing. The timer also keeps the process alive under a job that only waits.
      if (!timer) [shownAt, timer] = [Date.now(), setInterval(show, 5 * SHOW_EVERY_MS)];
    } else if (timer && Date.now() - shownAt >= SHOW_EVERY_MS) show();
  });
  signal.addEventListener('abort', cancelAll);
}
