// Installs the package outside the checkout, from `npm pack` and from a local git URL, and uses each as a person would.
// The git URL names the last commit, so it does not see uncommitted changes. Needs ffmpeg, and the npm registry.
// Usage: node scripts/check-package.js [pack] [git]
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'chard-package-')));

const run = (program, args, options) =>
  execFileSync(program, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'], maxBuffer: 1 << 26, ...options });

const SOURCES = {
  pack() {
    const printed = run('npm', ['pack', '--pack-destination', scratch], { cwd: checkout });
    return join(scratch, printed.trim().split('\n').at(-1));
  },
  git() {
    const commit = run('git', ['rev-parse', 'HEAD'], { cwd: checkout }).trim();
    const repository = join(scratch, 'chard.git');
    run('git', ['init', '--bare', '--initial-branch=main', repository]);
    run('git', ['fetch', '--update-shallow', checkout, 'HEAD:main'], { cwd: repository });
    return `git+${pathToFileURL(repository)}#${commit}`;
  },
};

function install(name) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  // One install goes without better-sqlite3, as where that cannot be built.
  const omitted = name === 'pack' ? ['--omit=optional'] : [];
  run('npm', ['install', '--no-audit', '--no-fund', ...omitted, SOURCES[name]()], { cwd });
  return { cwd, program: join(cwd, 'node_modules/.bin/chard'), env: { ...process.env, CHARDDIR: cwd } };
}

function checkCommands({ cwd, program, env }) {
  const chard = (...args) => run(program, args, { cwd, env });
  const paths = () => chard('ls', '-p').trim().split('\n');
  mkdirSync(join(cwd, 'incoming'));
  for (const [n, file] of ['Dawn.mp3', 'Noon.flac'].entries()) {
    const tags = ['artist=Low Tide', 'album=Day', 'date=1999', `track=${n + 1}`, `title=${file.split('.')[0]}`];
    const metadata = tags.flatMap((tag) => ['-metadata', tag]);
    run('ffmpeg', ['-f', 'lavfi', '-i', 'sine=duration=1', ...metadata, join(cwd, 'incoming', file)]);
  }

  writeFileSync(join(cwd, 'config.yaml'), 'directory: music\n');
  chard('import', '-A', 'incoming');
  assert.equal(chard('ls'), 'Low Tide - Day - Dawn\nLow Tide - Day - Noon\n');
  const imported = ['01 Dawn.mp3', '02 Noon.flac'].map((name) => join(cwd, 'music/Low Tide/Day', name));
  assert.deepEqual(paths(), imported);

  // The folder's name comes from Python, which the package must be able to find.
  const layout = 'plugins: inline\nitem_fields: {decade: year // 10 * 10}\npaths: {default: $decade/$title}';
  writeFileSync(join(cwd, 'config.yaml'), `directory: music\n${layout}\n`);
  const moved = ['Dawn.mp3', 'Noon.flac'].map((name) => join(cwd, 'music/1990', name));
  const present = () => [...imported, ...moved].filter(existsSync);
  assert.ok(chard('move', '-p').includes(`-> ${moved[0]}`));
  assert.deepEqual(present(), imported);
  chard('move');
  assert.deepEqual([present(), paths()], [moved, moved]);
  chard('undo');
  assert.deepEqual([present(), paths()], [imported, imported]);
  writeFileSync(join(cwd, 'config.yaml'), 'directory: music\n');
}

/** The script of the pool's threads must be found from the installed package. */
function checkThreads({ cwd, program, env }) {
  writeFileSync(
    join(cwd, 'double.js'),
    `export const manifest = { name: 'double', version: '1', authors: [], description: 'Doubles.', category: 'other' };
     const double = (n) => [n * 2, process.getBuiltinModule('node:worker_threads').isMainThread];
     export const setup = ({ add, compute }) =>
       add.command({ name: 'double', help: '', run: async (call) => call.console.print(String(await compute(double, 21))) });`,
  );
  writeFileSync(join(cwd, 'threads.yaml'), 'pluginpath: [.]\nplugins: double\n');
  assert.equal(run(program, ['-c', 'threads.yaml', 'double'], { cwd, env }), '42,false\n');
}

/** FFmpeg's WebAssembly and the kernels must be found from the installed package. */
function checkAudio({ cwd, program, env }) {
  writeFileSync(join(cwd, 'audio.yaml'), 'plugins: replaygain badfiles convert\nconvert: {dest: converted}\n');
  const chard = (...args) =>
    run(program, ['-c', 'audio.yaml', ...args], { cwd, env: { ...env, CHARD_FFMPEG: 'wasm' } });
  assert.match(chard('bad', '-v'), /Dawn.mp3: ok\n.*Noon.flac: ok\n/);
  chard('replaygain', '-W', 'title:Noon');
  // FFmpeg's test tone peaks at an eighth of full scale.
  assert.ok(Math.abs(Number(chard('ls', '-f', '$rg_track_peak', 'title:Noon')) - 0.125) < 0.03);
  chard('convert', '-y', '-f', 'opus', 'title:Noon');
  const made = join(cwd, 'converted/Low Tide/Day/02 Noon.opus');
  assert.equal(run('ffprobe', ['-v', 'error', '-show_entries', 'stream=codec_name', '-of', 'csv=p=0', made]), 'opus\n');
}

async function checkServer({ cwd, program, env }) {
  const server = spawn(program, ['serve', '--port', '0'], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(server, 'exit');
  try {
    const [printed] = await Promise.race([once(server.stdout, 'data'), ended]);
    const [address] = /http:\S+/.exec(String(printed)) ?? assert.fail('chard serve printed no address');
    const page = await (await fetch(address)).text();
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(page) ?? assert.fail('The page has no script');
    for (const file of [script, 'sw.js', 'manifest.webmanifest']) {
      assert.equal((await fetch(new URL(file, address), { method: 'HEAD' })).status, 200, file);
    }
  } finally {
    server.kill();
    await ended;
  }
}

/** The README's example finds `library.db`, `config.yaml` and `song.mp3` beside it. Its types must hold too. */
function checkLibrary({ cwd }) {
  const blocks = [...readFileSync(join(checkout, 'README.md'), 'utf8').matchAll(/^```js\n([^]*?)^```$/gm)];
  assert.equal(blocks.length, 1, 'The README has one js block');
  writeFileSync(join(cwd, 'example.mjs'), blocks[0][1]);
  copyFileSync(join(cwd, 'incoming/Dawn.mp3'), join(cwd, 'song.mp3'));
  assert.notEqual(run(process.execPath, ['example.mjs'], { cwd }).trim(), '', 'The example prints something');

  writeFileSync(
    join(cwd, 'typed.ts'),
    `import { createLibrary, type PluginContext } from 'chard';
     export const setup = ({ add }: PluginContext) => add.command({ name: 'a', help: '', run: (call) => call.console.print() });
     // @ts-expect-error a query is text
     (await createLibrary()).items(1);`,
  );
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023'];
  run(process.execPath, [join(checkout, 'node_modules/typescript/bin/tsc'), ...flags, 'typed.ts'], { cwd });
}

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) {
    const installed = install(name);
    checkCommands(installed);
    checkThreads(installed);
    checkAudio(installed);
    await checkServer(installed);
    checkLibrary(installed);
    console.log(
      `Installed from ${name}: import, list, preview, move, undo, threads, audio, serve and the library all work.`,
    );
  }
} catch (error) {
  console.error([error.message, error.stdout].filter(Boolean).join('\n'));
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
