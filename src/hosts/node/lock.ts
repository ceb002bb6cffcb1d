// Each process announces itself with a file of its own and then looks for others'. Two that meet both step back, and a
// dead one's file can be removed by anyone without a race, as its name never returns.
import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { msg, type Message } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';

const LOCK_PREFIX = '.lock+';
const HEARTBEAT_MS = 5000;
/** How long a process that cannot be asked, as on another machine, counts as alive after its last heartbeat. */
const SILENCE_MS = 60_000;

export interface Waiting {
  seconds: number;
  signal: AbortSignal;
}

/** Tries until `attempt` has no complaint, and throws its last one when the time is up. */
export async function retry({ seconds, signal }: Waiting, attempt: () => Message | undefined): Promise<void> {
  const deadline = Date.now() + seconds * 1000;
  for (let complaint = attempt(); complaint; complaint = attempt()) {
    if (Date.now() >= deadline) throw new ChardError(complaint);
    await sleep(20 + Math.random() * 60, undefined, { signal });
  }
}

/** Takes the lock in `folder`, and gives the way to release it. The folder goes with the lock if it holds nothing else. */
export async function acquireLock(folder: string, library: string, waiting: Waiting): Promise<() => void> {
  const host = encodeURIComponent(hostname());
  const own = join(folder, LOCK_PREFIX + [process.pid, startOf(process.pid) ?? '', host, randomUUID()].join('+'));

  await retry(waiting, () => {
    announce(folder, own);
    const others = readdirSync(folder).filter((name) => name.startsWith(LOCK_PREFIX) && join(folder, name) !== own);
    for (const name of others) {
      const [, pid = '', start, theirHost] = name.split('+');
      const file = join(folder, name);
      if (theirHost === host ? isRunning(Number(pid), start, file) : isHeard(file)) {
        rmSync(own);
        return msg(
          'library-locked',
          'The library {library} is locked: it is in use by another chard ({where, select, here {process {pid}} other {process {pid} on {host}}}). Try again when that has ended, or raise "timeout" in the config.',
          { library, pid, host: theirHost ?? '', where: theirHost === host ? 'here' : 'elsewhere' },
        );
      }
      rmSync(file, { force: true });
    }
    return undefined;
  });

  const heartbeat = setInterval(() => attempt(() => utimesSync(own, new Date(), new Date())), HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    rmSync(own, { force: true });
    attempt(() => rmdirSync(folder));
  };
}

/** A process that is leaving may remove the folder between these two steps. */
function announce(folder: string, file: string, tries = 5): void {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, '');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT' || tries === 0) throw error;
    announce(folder, file, tries - 1);
  }
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** On Linux, when the process began, which tells it from a later one with its id. A zombie has none. */
function startOf(pid: number): string | undefined {
  const fields = attempt(() =>
    readFileSync(`/proc/${pid}/stat`, 'latin1')
      .replace(/^.*\) /s, '')
      .split(' '),
  );
  return fields?.[0] === 'Z' ? 'ended' : fields?.[19];
}

const isHeard = (file: string): boolean => Date.now() - (attempt(() => statSync(file).mtimeMs) ?? 0) < SILENCE_MS;

function isRunning(pid: number, start: string | undefined, file: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false;
  }
  const actual = startOf(pid);
  return start && actual ? actual === start : isHeard(file);
}
