import { readConfig } from '../../src/config/config.js';
import { createMemoryHost } from '../../src/hosts/memory/host.js';
import { findProposals } from '../../src/operations/tidy/find.js';
import { SNAPSHOT_KEY } from '../../src/platform/store.js';
import { openSession } from '../../src/session/session.js';
import { libraryFile } from './database.js';
import { messyReleases } from './mess.js';
import { count, duration, printTable } from './report.js';

/** In milliseconds. */
interface Phase {
  time: number;
  longestGap: number;
}

/** Tidy's first look at a library that has just been opened, as the app asks for it: covers, and most damage, wait for a second one. */
export async function printTidy(tracks: number, now = (): number => performance.now()): Promise<void> {
  const host = createMemoryHost();
  await host.store.commit([[SNAPSHOT_KEY, await libraryFile(tracks, messyReleases)]]);
  const session = await openSession(host, readConfig('directory: /music'));
  const phases = new Map<string, Phase>();
  let [name, last] = ['reading the columns', now()];
  function lap(): void {
    const [phase, gap] = [phases.get(name) ?? { time: 0, longestGap: 0 }, now() - last];
    phases.set(name, { time: phase.time + gap, longestGap: Math.max(phase.longestGap, gap) });
    last += gap;
  }
  const review = await findProposals(session, {
    quick: true,
    checkpoint: async () => lap(),
    onProgress({ current = 'grouping' }) {
      lap();
      name = current;
    },
  });
  lap();
  await session.close();

  const kinds = new Map(review.kinds().map((kind) => [kind.name, kind]));
  for (const { name, failure } of kinds.values()) if (failure) throw new Error(`${name}: ${failure.message}`);
  const row = (label: string, { time, longestGap }: Phase, proposals?: number, goal = ''): string[] => [
    label,
    proposals === undefined ? '' : count(proposals),
    duration(time),
    duration(longestGap),
    goal,
  ];
  const all = [...phases.values()];
  const whole = {
    time: all.reduce((sum, { time }) => sum + time, 0),
    longestGap: Math.max(...all.map(({ longestGap }) => longestGap)),
  };
  printTable(
    `Tidy's proposals for ${count(tracks)} messy tracks, under Node, without opening covers`,
    ['', 'proposals', 'time', 'longest between checkpoints', 'goal'],
    [
      ...Array.from(phases, ([label, phase]) => row(label, phase, kinds.get(label)?.proposals)),
      row('in all', whole, review.counts().proposals, 'under 5 s'),
    ],
  );
}
