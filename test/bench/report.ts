import { QUERIES, type BeetsFigures, type HostFigures } from './figures.js';
import { expectEqual } from './stopwatch.js';

const rounded = (value: number): string =>
  value.toLocaleString('en', { maximumSignificantDigits: value < 100 ? 2 : 3 });
export const duration = (ms?: number): string =>
  !ms ? '' : ms < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`;
export const megabytes = (bytes?: number): string => (bytes ? `${rounded(bytes / 1e6)} MB` : '');
export const factor = (ratio?: number): string => (ratio ? `${rounded(ratio)}×` : '');
export const count = (value: number): string => Math.round(value).toLocaleString('en');

export const longTasks = (times: readonly number[]): string =>
  times.length === 0 ? 'none' : `${times.length}, the longest ${duration(Math.max(...times))}`;

export function printTable(title: string, head: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = head.map((_, n) => Math.max(3, ...[head, ...rows].map((row) => row[n]?.length ?? 0)));
  const line = (cells: readonly string[]) =>
    `| ${widths.map((width, n) => (cells[n] ?? '').padEnd(width)).join(' | ')} |`;
  console.log(
    [`### ${title}`, '', ...[head, widths.map((width) => '-'.repeat(width)), ...rows].map(line), ''].join('\n'),
  );
}

/** Chromium's worker, then Node. */
export type Hosts = readonly [HostFigures, HostFigures];

const geometricMean = (values: number[]) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const typicalQuery = ({ queries }: HostFigures) => geometricMean(queries.map(({ warm }) => warm));

export function printCore(tracks: number, hosts: Hosts, beets: BeetsFigures | undefined): void {
  const row = (label: string, cell: (host: HostFigures) => string, inBeets = '', wanted = '') => [
    label,
    ...hosts.map(cell),
    inBeets,
    wanted,
  ];
  const queries = QUERIES.map((query, n) => {
    const { matches } = hosts[0].queries[n]!;
    for (const other of [hosts[1], beets ?? hosts[1]])
      expectEqual(`Matches of ${query}`, other.queries[n]!.matches, matches);
    const cell = ({ queries }: HostFigures) => `${duration(queries[n]!.warm)} (${duration(queries[n]!.first)})`;
    return row(`\`${query}\`, ${count(matches)} matches`, cell, duration(beets?.queries[n]!.time), 'under 10 ms');
  });
  const beetsQuery = beets && geometricMean(beets.queries.map(({ time }) => time));
  printTable(
    `The library at ${count(tracks)} tracks`,
    ['warm (and the first time)', "Chromium's worker", 'Node', `beets ${beets?.version ?? '(not run)'}`, 'goal'],
    [
      ...queries,
      row(
        'faster than beets, by geometric mean',
        (host) => factor(beetsQuery && beetsQuery / typicalQuery(host)),
        '',
        '200×',
      ),
      row(
        "`planMoves('')`",
        (host) => `${duration(host.plan)} (${duration(host.firstPlan)})`,
        duration(beets?.destinations),
      ),
      row(
        "faster than beets' destinations alone",
        (host) => factor(beets && beets.destinations / host.plan),
        '',
        '200×',
      ),
      row('the plan with two inline fields', (host) => duration(host.inline), '', 'under 3 s'),
      row('one edit, stored and found', (host) => duration(host.edit), '', 'under 50 ms'),
      row('opening, to all ids sorted', (host) => duration(host.open)),
      row('memory', (host) => megabytes(host.memory), '', 'under 400 MB'),
      row('memory after 100 more edits and 400 queries', (host) => megabytes(host.laterMemory), '', 'flat'),
    ],
  );
}

export function printScale(tracks: number, hosts: Hosts, baseTracks: number, base: Hosts): void {
  const row = (
    label: string,
    figure: (host: HostFigures) => number,
    show = duration,
    wanted = `at most ${factor((1.2 * tracks) / baseTracks)}`,
  ) => [label, ...hosts.map((host, n) => `${show(figure(host))} (${factor(figure(host) / figure(base[n]!))})`), wanted];
  printTable(
    `The library at ${count(tracks)} tracks`,
    [`(against ${count(baseTracks)} tracks)`, "Chromium's worker", 'Node', 'goal'],
    [
      row('opening, to all ids sorted', (host) => host.open),
      row('the four queries, by geometric mean', typicalQuery),
      row("`planMoves('')`", (host) => host.plan),
      row('one edit, stored and found', (host) => host.edit, duration, 'under 50 ms'),
      row('memory', (host) => host.memory, megabytes),
    ],
  );
}
