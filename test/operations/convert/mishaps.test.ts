import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { bytesOf } from '../../support/audio.js';
import { Home, PROGRAM } from '../../support/chard-program.js';
import { canRun } from '../../support/programs.js';
import { encode, sine } from '../../support/sound.js';
import { track } from './support.js';

const isWindows = process.platform === 'win32';

async function setUp(options = '', count = 1) {
  const home = new Home(`plugins: convert badfiles\nconvert: {dest: ~/out, threads: 1, ${options}}\n`);
  for (let n = 1; n <= count; n++) home.write(`Music/a/${n}.flac`, await track('flac', { title: `T${n}`, track: n }));
  home.write('Music/list.m3u', 'a/1.flac\n');
  home.chard('scan');
  const names = (top: string) => (existsSync(home.path(top)) ? Object.keys(home.tree(top)).sort() : []);
  const list = () => readFileSync(home.path('Music/list.m3u'), 'utf8');
  const script = (text: string) => (home.write('enc', `#!/bin/sh\n${text}\n`), chmodSync(home.path('enc'), 0o755));
  return { home, names, list, script };
}

describe.skipIf(isWindows)('a script of the user’s', () => {
  const OWN = 'format: own, formats: {own: {command: ~/enc $source $dest, extension: flac}}';

  it.each(['cp "$1" "$2" && rm "$1"', 'rm -r "$(dirname "$1")"; exit 1'])(
    'cannot lose the original: %s',
    async (text) => {
      const { home, script } = await setUp(OWN);
      const state = () => [home.tree('Music/a'), Math.round(statSync(home.path('Music/a/1.flac')).mtimeMs / 100)];
      const before = state();
      script(text);
      expect(home.chard('convert', '-y')).toMatchObject({
        status: 1,
        error: expect.stringContaining('put back') as string,
      });
      expect(state()).toEqual(before);
    },
  );

  it('names a full temporary folder, whatever its status', async () => {
    const { home, script } = await setUp(`${OWN}, tmpdir: ~/scratch`);
    script('head -c 9000 "$1" > "$2"; echo "Error closing file: No space left on device" >&2');
    expect(home.chard('convert', '-y').error).toContain(`"${home.path('scratch')}" is full`);
  });

  it('stops -k at an original that cannot be put away, and the next run moves it', async () => {
    const { home, names, list, script } = await setUp(OWN.replace('flac', 'fla'), 2);
    const before = home.tree('Music');
    script('cp "$1" "$2"; [ -e mended ] || touch out');
    expect(home.chard('convert', '-y', '-k').error).toMatch(/a\/1\.flac: It is converted, but .* could not go to/);
    expect([names('Music/a'), list()]).toEqual([['1.fla', '1.flac', '2.flac'], 'a/1.fla\n']);
    rmSync(home.path('out'));
    home.write('mended', '');
    expect(home.chard('convert', '-y', '-k', 'T2').status).toBe(0);
    expect([names('Music/a'), names('out/Ana/Day')]).toEqual([
      ['1.fla', '2.fla'],
      ['01 T1.flac', '02 T2.flac'],
    ]);
    expect([home.chard('undo').status, home.chard('undo').status]).toEqual([0, 0]);
    expect(home.tree('Music')).toMatchObject(before);
  });
});

it.skipIf(isWindows).each(['Music/a/1.mp3', 'out/Ana/Day/01 T1.flac'])(
  'finishes -k after a kill once %s is there',
  async (path) => {
    const { home, names, list } = await setUp();
    home.write(
      'kill.cjs',
      `const fs = require('node:fs'), rename = fs.renameSync;
     fs.renameSync = (...args) => { rename(...args); if (fs.existsSync('${path}')) process.kill(process.pid, 'SIGKILL'); };
     require('node:module').syncBuiltinESMExports();`,
    );
    expect(home.exec(process.execPath, ['--require', './kill.cjs', PROGRAM, 'convert', '-y', '-k']).signal).toBe(
      'SIGKILL',
    );
    expect(home.chard('convert', '-y', '-k', 'format:FLAC').status).toBe(0);
    expect([names('Music/a'), names('out/Ana/Day'), list()]).toEqual([['1.mp3'], ['01 T1.flac'], 'a/1.mp3\n']);
  },
);

it('says why -k passes over a track', async () => {
  const { home, names } = await setUp();
  home.write('out/Ana/Day/01 T1.flac', 'another file');
  expect(home.chard('convert', '-y', '-k').error).toContain('a/1.flac: It is not converted, as a file is at');
  expect(names('Music/a')).toEqual(['1.flac']);
  expect(home.chard('convert', '-y', '-k', 'nothing').error).toContain('nothing matches');
});

it.skipIf(isWindows)('knows the music folder behind a link', async () => {
  const { home } = await setUp();
  symlinkSync(home.path('Music'), home.path('link'));
  symlinkSync(home.root, home.path('above'));
  for (const dest of ['link/phone', 'above'])
    expect(home.chard('convert', '--sync', '-y', '-d', dest).error).toContain('overlaps the music folder');
});

it('names the source of a track that an import cannot convert', async () => {
  const { home } = await setUp('auto: yes', 0);
  home.write('in/cut.flac', (await track('flac', { title: 'Cut' })).slice(0, -3000));
  expect(home.chard('import', '-A', 'in').error).toMatch(/could not be made: \S*cut\.flac: It is damaged/);
});

it('keeps an original that has more bits than FLAC holds', async () => {
  const { home, names } = await setUp('auto: yes, delete_originals: yes, format: flac', 0);
  home.write('in/deep.wav', await bytesOf(await encode({ wave: sine(440), seconds: 1 }, 'wav', '-c:a', 'pcm_f32le')));
  expect(home.chard('import', '-A', 'in').error).toContain('FLAC holds 24 of its 32 bits');
  expect([names('in'), home.chard('ls', '-f', '$format').lines]).toEqual([['deep.wav'], ['WAVE']]);
  expect(home.chard('convert', '-y', '-k')).toMatchObject({
    status: 0,
    error: expect.stringContaining('The new file holds 24 of its 32 bits') as string,
  });
});

it.skipIf(!canRun('flac', '--version'))(
  'does not call a 32-bit FLAC file damaged, and knows an empty one',
  async () => {
    const { home } = await setUp();
    const raw = '-s --force-raw-format --endian=little --sign=signed --channels=1 --bps=32 --sample-rate=44100 -';
    const input = Int32Array.from({ length: 20_000 }, (_, n) => Math.sin(n / 20) * 1e9);
    spawnSync('flac', [...raw.split(' '), '-o', home.path('Music/deep.flac')], { input });
    home.chard('scan');
    home.write('Music/a/1.flac', '');
    const { out, error } = home.exec(process.execPath, [PROGRAM, 'bad'], { env: { CHARD_FFMPEG: 'wasm' } });
    expect(out).toMatch(/1\.flac: .*\n {2}It holds no audio/);
    expect(out).toContain('no decoder for its kind of audio (32-bit FLAC)');
    expect(error).toContain('Damage found in 1 of 1 track. 1 more could not be checked.');
  },
);
