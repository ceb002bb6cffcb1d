import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { longTasksInScan, measureApp } from './app.js';
import { printAudio } from './audio.js';
import { inChromium, measureFolder, measureWorker, type Browser } from './chromium.js';
import { libraryFile } from './database.js';
import { writeMusic } from './music.js';
import { findProgram, measureBeets, measureImport, measureNode } from './programs.js';
import {
  count,
  duration,
  factor,
  longTasks,
  megabytes,
  printCore,
  printScale,
  printTable,
  type Hosts,
} from './report.js';
import { benchSameSound } from './same-sound.js';
import { percentile } from './stopwatch.js';

const USAGE = `Usage: npm run bench -- [core] [app] [folder] [import] [scale] [tidy] [duplicates] [audio] [options]
With no section, all of them run.
  --tracks N   the library's size (100000)
  --large N    the library's size in scale (1000000)
  --files N    the folder's size (5000)
  --minutes N  how much audio to analyse (60)
  --short      files under 128 KB, which take one read
  --no-beets   leave beets out
  --no-build   use dist/ as it is`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    tracks: { type: 'string', default: '100000' },
    large: { type: 'string', default: '1000000' },
    files: { type: 'string', default: '5000' },
    minutes: { type: 'string', default: '60' },
    short: { type: 'boolean' },
    'no-beets': { type: 'boolean' },
    'no-build': { type: 'boolean' },
    help: { type: 'boolean' },
  },
});
const [tracks, large, files] = [Number(options.tracks), Number(options.large), Number(options.files)];

const DATA = '.cache/bench-data';
const temporary = mkdtempSync(join(tmpdir(), 'chard-bench-'));
process.on('exit', () => rmSync(temporary, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));
const scratch = () => mkdtempSync(join(temporary, 'run-'));
const note = (text: string) => console.error(`[${Math.round(process.uptime())} s] ${text}`);

function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined;
  return () => (made ??= make());
}

/** The file's name in DATA. It is kept between runs, until the code that makes it changes. */
async function library(size: number): Promise<string> {
  const sources = ['test/bench/catalog.ts', 'test/bench/database.ts'];
  const hash = createHash('sha256').update(sources.map((path) => readFileSync(path)).join());
  const name = `${size}-${hash.digest('hex').slice(0, 8)}.db`;
  if (!existsSync(join(DATA, name))) {
    note(`generating ${count(size)} tracks`);
    mkdirSync(DATA, { recursive: true });
    writeFileSync(join(DATA, 'unfinished'), await libraryFile(size));
    renameSync(join(DATA, 'unfinished'), join(DATA, name));
  }
  return name;
}

const music = once(async () => {
  note(`writing ${count(files)} files`);
  const folder = join(temporary, 'Music');
  await writeMusic(folder, files, scratch(), options.short);
  return folder;
});

let chromiumVersion: string | undefined;

function browse<Result>(work: (browser: Browser) => Promise<Result>): Promise<Result> {
  return inChromium(scratch(), (browser) => {
    chromiumVersion = browser.context.browser()?.version();
    return work(browser);
  });
}

async function measureHosts(size: number, inFull: boolean): Promise<Hosts> {
  const name = await library(size);
  note(`${count(size)} tracks in Chromium`);
  const worker = await browse((browser) => measureWorker(browser, name, inFull));
  note(`${count(size)} tracks under Node`);
  return [worker, measureNode(join(DATA, name), scratch(), inFull)];
}

const hosts = once(() => measureHosts(tracks, wanted.includes('core')));

const sections: Record<string, () => Promise<void>> = {
  async core() {
    const measured = await hosts();
    note('beets');
    const beets = options['no-beets'] ? undefined : measureBeets(join(DATA, await library(tracks)), scratch());
    printCore(tracks, measured, beets);
  },

  async app() {
    const name = await library(tracks);
    const app = await browse((browser) => measureApp(browser, name, scratch()));
    const spread = (times: number[]) =>
      `${duration(percentile(times, 0.95))} (median ${duration(percentile(times, 0.5))}, worst ${duration(Math.max(...times))})`;
    printTable(
      `The app at ${count(tracks)} tracks`,
      ['', 'measured', 'goal'],
      [
        ['reopening, to the first rows', duration(app.reopen), 'under 1.5 s'],
        ['a search keystroke to painted rows, 95th percentile', spread(app.searches), 'under 50 ms'],
        ["the page's tasks over 50 ms, while searching", longTasks(app.longTasks), 'none'],
        ['a template keystroke to painted rows, 95th percentile', spread(app.templates), 'under 50 ms'],
        ["the worker's memory after all that", megabytes(app.memory), 'under 400 MB'],
        ['script for the first screen, gzipped', `${count(app.scriptSize / 1000)} KB`, 'at most 150 KB'],
      ],
    );
  },

  async folder() {
    const folder = await music();
    const { scan, rescan, moves } = await browse((browser) => measureFolder(browser, folder));
    const tasks = await browse((browser) => longTasksInScan(browser, folder));
    const row = (label: string, { chard, bare }: typeof scan, goal: number) => [
      label,
      duration(chard),
      duration(bare),
      factor(chard / bare),
      `at most ${factor(goal)}`,
    ];
    printTable(
      `A folder of ${count(files)} files, in Chromium`,
      ['', 'Chard', 'bare loop', 'ratio', 'goal'],
      [
        row('first scan', scan, 1.5),
        row('rescan, nothing changed', rescan, 1.5),
        row('moving every file, with the journal', moves, 3),
        ["the page's tasks over 50 ms, searching during a scan", longTasks(tasks), '', '', 'none'],
      ],
    );
  },

  async import() {
    const folder = await music();
    const beet = options['no-beets'] ? undefined : findProgram('beet');
    const rows: string[][] = [];
    for (const copy of [true, false]) {
      const ours = await measureImport([process.execPath, 'dist/lib/cli.js'], folder, files, scratch(), copy);
      const theirs = beet ? await measureImport([beet], folder, files, scratch(), copy) : 0;
      const label = copy ? '`import -A`, copying' : '`import -A`, in place';
      rows.push([label, count(ours), theirs ? count(theirs) : '', factor(theirs && ours / theirs), '5×']);
    }
    printTable(`Importing ${count(files)} files`, ['files a second', 'Chard', 'beets', 'faster', 'goal'], rows);
  },

  async scale() {
    const base = await hosts();
    printScale(large, await measureHosts(large, false), tracks, base);
  },

  async tidy() {
    await (await import('./tidy.js')).printTidy(tracks);
  },

  duplicates: () => benchSameSound(tracks, scratch()),

  async audio() {
    printAudio(Number(options.minutes) || 60, scratch, note);
  },
};

const wanted = positionals.length > 0 ? positionals : Object.keys(sections);
if (
  options.help ||
  wanted.some((name) => !(name in sections)) ||
  ![tracks, large, files].every((size) => size >= 200)
) {
  console.error(`${USAGE}\nEach size must be 200 or more.`);
  process.exit(options.help ? 0 : 2);
}

const load = loadavg()[0]!.toFixed(1);
for (const name of wanted) {
  note(name);
  await sections[name]!().catch((error: unknown) => {
    console.error(`The section ${name} failed:`, error);
    process.exitCode = 1;
  });
}
const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
const programs = [`Node ${process.versions.node}`, ...(chromiumVersion ? [`Chromium ${chromiumVersion}`] : [])];
console.log(`Measured on ${machine}, with ${programs.join(' and ')}. The load was ${load} at the start.`);
note('done');
