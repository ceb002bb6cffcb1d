// The parts of the benchmark that run as other processes.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { QUERIES, type BeetsFigures, type HostFigures } from './figures.js';
import { expectEqual, timed } from './stopwatch.js';

export const findProgram = (name: string): string | undefined =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));

const run = (program: string, args: string[], env: Record<string, string> = {}): string =>
  execFileSync(program, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...process.env, ...env },
  });

export function measureNode(library: string, scratch: string, inFull: boolean): HostFigures {
  const copy = join(scratch, 'library.db');
  copyFileSync(library, copy);
  const script = join(import.meta.dirname, 'in-node.js');
  return JSON.parse(run(process.execPath, ['--expose-gc', script, copy, inFull ? 'full' : '']));
}

export function measureBeets(library: string, scratch: string): BeetsFigures | undefined {
  const beet = findProgram('beet');
  if (!beet) return undefined;
  // Debian keeps beets beside its script, and its first line names the Python that has beets' modules.
  const [python, ...flags] = readFileSync(beet, 'utf8').split('\n')[0]!.slice(2).trim().split(' ');
  const args = [...flags, '-B', 'test/bench/in_beets.py', library, join(scratch, 'beets.db'), ...QUERIES];
  return JSON.parse(run(python!, args, { PYTHONPATH: dirname(realpathSync(beet)), BEETSDIR: scratch }));
}

/** Files a second, from the command's start to its end. Both programs get the same config. */
export async function measureImport(command: string[], music: string, count: number, scratch: string, copy: boolean) {
  const [directory, config] = [join(scratch, 'music'), join(scratch, 'config.yaml')];
  mkdirSync(directory);
  const settings = { directory, library: join(scratch, 'library.db'), plugins: [] };
  writeFileSync(config, JSON.stringify({ ...settings, import: { copy, resume: false, duplicate_action: 'keep' } }));
  const call = (...args: string[]) =>
    run(command[0]!, [...command.slice(1), '-c', config, ...args], { BEETSDIR: scratch, CHARDDIR: scratch });
  const [time] = await timed(() => call('import', '-A', music));
  expectEqual('Tracks imported', call('ls', '-f', '$id').trim().split('\n').length, count);
  const copies = readdirSync(directory, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  expectEqual('Files copied', copies.length, copy ? count : 0);
  return count / (time / 1000);
}
