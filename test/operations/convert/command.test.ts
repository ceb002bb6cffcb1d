import { chmodSync, existsSync, lstatSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { expect, it } from 'vitest';
import { vetSettings } from '../../../src/operations/transfer/copy/active-settings.js';
import { Home } from '../../support/chard-program.js';
import { track } from './support.js';

const ONE = { title: 'One', track: 1 };
const TWO = { title: 'Two', track: 2 };

async function setUp(options: string, folder = 'Music/a') {
  const home = new Home(`plugins: convert\nconvert: {dest: ~/out, ${options}}\n`);
  home.write(`${folder}/1.flac`, await track('flac', ONE));
  home.write(`${folder}/2.mp3`, await track('mp3', TWO));
  if (folder.startsWith('Music')) home.chard('scan');
  const files = (top: string) =>
    existsSync(home.path(top))
      ? Object.entries(home.tree(top))
          .flatMap(([path, bytes]) => (bytes === 'folder' ? [] : [path]))
          .sort()
      : [];
  return { home, files };
}

it('pretends, asks, links, refreshes and writes a playlist', async () => {
  const { home, files } = await setUp('');
  expect(home.chard('convert', '-p', '-l').lines).toEqual([
    expect.stringMatching(/^ffmpeg .*1\.flac .*libmp3lame .*01 One\.mp3"$/),
    expect.stringMatching(/^ln -s /),
  ]);
  expect(home.chard('convert')).toMatchObject({ status: 1, out: expect.stringContaining('Ana - Day - One') as string });
  expect(files('out')).toEqual([]);

  expect(home.chard('convert', '-y', '-l', '-m', 'all.m3u8').status).toBe(0);
  expect(Object.keys(home.tree('out/Ana/Day')).sort()).toEqual(['01 One.mp3', '02 Two.mp3']);
  expect(lstatSync(home.path('out/Ana/Day/02 Two.mp3')).isSymbolicLink()).toBe(true);
  expect(readFileSync(home.path('out/all.m3u8'), 'utf8')).toContain('\nAna/Day/01 One.mp3\n');
  utimesSync(home.path('out/Ana/Day/01 One.mp3'), 1, 1);
  expect(home.chard('convert', '-y', '-r').error).toBe('Converted 1 track, skipped 1.\n');
  expect(home.chard('convert', '-y', '-H', '-d', 'hard', 'Two').status).toBe(0);
  expect(statSync(home.path('hard/Ana/Day/02 Two.mp3')).nlink).toBe(2);
});

it('puts the originals away with -k, once, and undo brings them back', async () => {
  const { home, files } = await setUp('');
  const before = home.tree('Music/a');
  expect(home.chard('convert', '-y', '-k').status).toBe(0);
  expect(home.chard('convert', '-y', '-k').error).toContain('Converted 0 tracks');
  expect(files('Music')).toEqual(['a/1.mp3', 'a/2.mp3']);
  expect(home.tree('out/Ana/Day')).toEqual({ '01 One.flac': before['1.flac'], '02 Two.mp3': before['2.mp3'] });
  expect(home.chard('undo').status).toBe(0);
  expect([home.tree('Music/a'), files('out')]).toEqual([before, []]);
  expect(home.chard('ls', '-f', '$format').lines).toEqual(['FLAC', 'MP3']);
});

it.skipIf(process.platform === 'win32')(
  'hands other programs a name as one word, and a script none of it',
  async () => {
    const name = '-x $(touch pwned); `touch pwned` "q".flac';
    const { home, files } = await setUp(
      `formats: {own: {command: './enc --in=$source $dest', extension: flac}, sh: {command: 'sh -c "cp $source $dest"', extension: flac}}`,
      'elsewhere',
    );
    home.write(`Music/${name}`, await track('flac', ONE));
    home.write('enc', '#!/bin/sh\necho "$# $1" > words\ncp "${1#--in=}" "$2"\n');
    chmodSync(home.path('enc'), 0o755);
    home.chard('scan');
    for (const format of ['own', 'sh']) expect(home.chard('convert', '-y', '-f', format, '-d', format).status).toBe(0);
    expect(readFileSync(home.path('words'), 'utf8')).toBe(`2 --in=${home.path(`Music/${name}`)}\n`);
    expect([files('own'), files('sh'), existsSync(home.path('pwned'))]).toEqual([
      ['Ana/Day/01 One.flac'],
      ['Ana/Day/01 One.flac'],
      false,
    ]);
  },
);

it('converts on import with auto, and leaves the original even when moving', async () => {
  const { home, files } = await setUp('auto: yes', 'in');
  expect(home.chard('import', '-A', '-m', 'in').status).toBe(0);
  expect([files('Music'), files('in')]).toEqual([['Ana/Day/01 One.mp3', 'Ana/Day/02 Two.mp3'], ['1.flac']]);
  expect(home.chard('ls', '-f', '$format $bitdepth').lines).toEqual(['MP3 0', 'MP3 0']);
  expect(home.chard('undo').status).toBe(0);
  expect([home.chard('ls').lines, files('in')]).toEqual([[], ['1.flac', '2.mp3']]);
});

it('takes to the trash with delete_originals only what was converted whole', async () => {
  const { home, files } = await setUp('auto: yes, delete_originals: yes, no_convert: "title:Four"', 'in');
  home.write('in/3.flac', (await track('flac', { title: 'Three', track: 3 })).slice(0, -3000));
  home.write('in/4.flac', await track('flac', { title: 'Four', track: 4 }));
  const before = home.tree('in');
  expect(home.chard('import', '-A', 'in').error).toMatch(/damaged/);
  expect(files('in')).toEqual(['2.mp3', '3.flac', '4.flac']);
  expect(files('Music/Ana/Day')).toEqual(['01 One.mp3', '02 Two.mp3', '04 Four.flac']);
  home.chard('undo');
  expect(home.tree('in')).toEqual(before);
});

it('makes copies on import with auto_keep, tells plugins, and undoes them with the import', async () => {
  const { home, files } = await setUp('', 'in');
  home.write(
    'plugins/told.js',
    `export const manifest = { name: 'told', version: '1.0.0', authors: ['A'], description: 'Tells.', category: 'other' };
     export const setup = ({ on, log }) => on('after_convert', ({ item, dest, keepnew }) => log.info([item.get('title'), dest, keepnew].join()));`,
  );
  home.configure('pluginpath: ~/plugins\nplugins: convert told\nconvert: {dest: ~/out, auto_keep: yes}');
  expect(home.chard('import', '-A', 'in').error).toContain(`told: One,${home.path('out/Ana/Day/01 One.mp3')},false`);
  expect([files('Music'), files('out')]).toEqual([
    ['Ana/Day/01 One.flac', 'Ana/Day/02 Two.mp3'],
    ['Ana/Day/01 One.mp3', 'Ana/Day/02 Two.mp3'],
  ]);
  expect(home.chard('undo').status).toBe(0);
  expect([home.chard('ls').lines, files('out')]).toEqual([[], []]);
});

it('keeps a folder in step with --sync, but not an empty mount point or the music folder', async () => {
  const { home, files } = await setUp('');
  home.write('Music/best.m3u', 'a/2.mp3\n');
  expect(home.chard('convert', '--sync', '-y').lines).toEqual([
    'convert: Ana/Day/01 One.mp3',
    'copy: Ana/Day/02 Two.mp3',
  ]);
  expect(home.chard('convert', '--sync', '-y', '--from-playlist', 'Music/best.m3u', '-m', 'best').lines).toEqual([
    'remove: Ana/Day/01 One.mp3',
  ]);
  expect(files('out')).toEqual(['.chard-device', 'Ana/Day/02 Two.mp3', 'best.m3u8']);
  for (const name of ['.chard-device', 'Ana', 'best.m3u8']) rmSync(home.path(`out/${name}`), { recursive: true });
  expect(home.chard('convert', '--sync', '-y').error).toContain('is empty, though music was copied to it before');
  expect(files('out')).toEqual([]);
  for (const dest of ['Music/phone', '.'])
    expect(home.chard('convert', '--sync', '-y', '-d', dest).error).toContain('overlaps the music folder');
});

it('asks about the commands in the config of a music folder’s copy', () => {
  const config =
    'plugins: convert\nconvert:\n  embed: no\n  opts: -f x\n  formats:\n    mp3: one $source $dest\n    ogg: {command: two $source $dest}\n';
  const { active, inert } = vetSettings([['config.yaml', new TextEncoder().encode(config)]], {
    offline: ['convert'],
    online: [],
  });
  for (const command of ['-f x', 'one $source', 'two $source'])
    expect([active.includes(command), inert.includes(command)]).toEqual([true, false]);
  expect(inert).toContain('embed: no');
});
