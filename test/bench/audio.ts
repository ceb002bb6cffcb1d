// Whole runs of the command with the WebAssembly codecs, start-up included, against the programs that do the same.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { tune, wavBytes } from '../support/waves.js';
import { findProgram } from './programs.js';
import { duration, factor, megabytes, printTable } from './report.js';
import { expectEqual } from './stopwatch.js';

const TRACK_SECONDS = 225;
const LOOP_SECONDS = 15;
const PLUGINS = ['replaygain', 'chroma', 'autobpm', 'keyfinder', 'badfiles', 'convert'];
const REPORT_MEMORY = `data:text/javascript,${encodeURIComponent(
  'process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))',
)}`;

interface Cost {
  /** In milliseconds, of all threads and child processes. */
  cpu: number;
  wall: number;
  /** In bytes, for Chard. */
  memory: number;
  out: string;
}

function measure(words: readonly string[], env: Record<string, string> = {}): Cost {
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync('sh', ['-c', '"$@" || exit; times >&2', 'sh', ...words], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...process.env, LC_ALL: 'C', ...env },
  });
  const wall = performance.now() - began;
  if (status !== 0) throw new Error(`${words.join(' ')} failed: ${stderr.slice(-2000)}`);
  const times = [...stderr.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const cpu = times.reduce((sum, [, minutes, seconds]) => sum + (60 * Number(minutes) + Number(seconds)) * 1000, 0);
  return { cpu, wall, memory: 1024 * Number(/^peak (\d+)$/m.exec(stderr)?.[1]), out: stdout };
}

const total = (costs: readonly Cost[]): number => costs.reduce((sum, { cpu }) => sum + cpu, 0);
const filesIn = (folder: string): string[] => readdirSync(folder).map((name) => join(folder, name));

function writeTrack(path: string, seed: number, seconds: number): void {
  const loop = `${path}.wav`;
  writeFileSync(loop, wavBytes({ wave: tune(seed), seconds: LOOP_SECONDS }));
  const tags = ['artist=Bench', 'album=Audio', `title=${seed}`].flatMap((tag) => ['-metadata', tag]);
  measure(['ffmpeg', '-v', 'error', '-stream_loop', '-1', '-i', loop, '-t', String(seconds), ...tags, path]);
  measure(['rm', loop]);
}

/** A library of the files in `music`. Each run begins with it as it was scanned. */
function libraryOf(music: string, scratch: () => string): (...words: string[]) => Cost & { home: string } {
  function run(home: string, words: string[]): Cost {
    const config = {
      directory: music,
      plugins: PLUGINS,
      import: { write: false },
      convert: { dest: join(home, 'out'), formats: { wav: 'ffmpeg -i $source $dest' } },
    };
    writeFileSync(join(home, 'config.yaml'), JSON.stringify(config));
    const command = [process.execPath, '--import', REPORT_MEMORY, resolve('dist/lib/cli.js'), ...words];
    return measure(command, { CHARDDIR: home, BEETSDIR: home, CHARD_FFMPEG: 'wasm' });
  }
  const scanned = scratch();
  run(scanned, ['scan']);
  return (...words) => {
    const home = scratch();
    copyFileSync(join(scanned, 'library.db'), join(home, 'library.db'));
    const cost = run(home, words);
    const field = { replaygain: 'rg_track_peak', fingerprint: 'acoustid_fingerprint' }[words[0]!];
    if (field) {
      const values = run(home, ['ls', '-f', `$${field}`]).out.split('\n');
      expectEqual(
        `Tracks with ${field}`,
        values.filter((value) => /[1-9A-Z]/.test(value)).length,
        filesIn(music).length,
      );
    }
    return { ...cost, home };
  };
}

export function printAudio(minutes: number, scratch: () => string, note: (text: string) => void): void {
  if (!findProgram('ffmpeg')) throw new Error('ffmpeg is needed to make the files.');
  const [music, long] = [join(scratch(), 'music'), join(scratch(), 'long')];
  for (const folder of [music, long]) mkdirSync(folder);
  // An even count, so that two cores share the work evenly.
  const count = 2 * Math.ceil((minutes * 30) / TRACK_SECONDS);
  for (let n = 0; n < count; n++) writeTrack(join(music, `${n}.flac`), n, TRACK_SECONDS);
  const files = filesIn(music);
  const chard = libraryOf(music, scratch);

  function row(label: string, ours: Cost, peer: string, calls: string[][], goal: number): string[] {
    note(label);
    const theirs = findProgram(peer) ? total(calls.map((words) => measure([peer, ...words]))) : 0;
    return [
      label,
      duration(ours.cpu),
      `\`${peer}\``,
      duration(theirs),
      factor(theirs && ours.cpu / theirs),
      `at most ${factor(goal)}`,
    ];
  }
  function conversion(format: string, extension: string, ...words: string[]): string[] {
    // The lossy encoders are so slow that four files tell as much as all.
    const titles = format.endsWith('lac') ? '\\d+' : '[0-3]';
    const some = files.filter((path) => new RegExp(`\\b${titles}\\.flac$`).test(path));
    const ours = chard('convert', '-y', '--force', '-f', format, `title::^${titles}$`);
    const made = readdirSync(join(ours.home, 'out'), { recursive: true }).filter((name) =>
      String(name).endsWith(extension),
    );
    expectEqual('Files converted', made.length, some.length);
    const calls = some.map((path) => ['-v', 'error', '-i', path, '-vn', ...words, join(scratch(), `out.${extension}`)]);
    return row(`\`convert -f ${format}\`, ${some.length} files, each checked`, ours, 'ffmpeg', calls, 2);
  }

  const gain = chard('replaygain');
  const bad = chard('bad', '-v');
  expectEqual('Sound files', bad.out.match(/: ok$/gm)?.length, count);
  printTable(
    `${count} FLAC files of ${TRACK_SECONDS} s, with the WebAssembly codecs`,
    ['CPU time', 'Chard', 'against', 'its time', 'ratio', 'goal'],
    [
      row('`replaygain`, true peak', gain, 'loudgain', [['-q', ...files]], 1),
      row('`fingerprint`', chard('fingerprint'), 'fpcalc', [files], 2.5),
      row('`bad`', bad, 'flac', [['-st', ...files]], 3),
      conversion('mp3', 'mp3', '-aq', '2'),
      conversion('opus', 'opus', '-acodec', 'libopus', '-ab', '96k'),
      conversion('aac', 'm4a', '-acodec', 'aac', '-aq', '1'),
      conversion('ogg', 'ogg', '-acodec', 'libvorbis', '-aq', '3'),
      conversion('alac', 'm4a', '-acodec', 'alac'),
      conversion('flac', 'flac', '-acodec', 'flac'),
    ],
  );

  function cores(line: string, ...query: string[]): string[] {
    const wall = (threads: string): number => chard(...line.split(' '), '-t', threads, ...query).wall;
    const [one, two] = [wall('1'), wall('2')];
    const measured = `${factor(one / two)} (${duration(two)}, ${duration(one)})`;
    return [`\`${line}\` on two cores against one`, measured, 'at least 1.7×'];
  }
  writeTrack(join(long, 'hour.flac'), 0, 3600);
  const hour = libraryOf(long, scratch);
  printTable(
    'Cores and memory',
    ['', 'measured', 'goal'],
    [
      cores('replaygain'),
      cores('convert -y -f mp3', 'title::^[0-3]$'),
      ...['replaygain', 'bad', 'autobpm', 'keyfinder', 'convert -y -f wav'].map((line) => [
        `\`${line}\` on a file of an hour, the whole process at its peak`,
        megabytes(hour(...line.split(' ')).memory),
        'under 200 MB',
      ]),
    ],
  );
}
