import { describe, expect, it } from 'vitest';
import { parseArguments } from '../../src/commands/shell/arguments.js';
import { complete } from '../../src/commands/shell/complete.js';
import { command } from '../support/command.js';
import { testSession } from '../support/session.js';

const tracks = [
  { title: 'Dawn', artist: 'Ana Low', albumartist: 'Ana Low', album: 'Day', track: 1, length: 60, bitrate: 128000 },
  { title: "Noon's", artist: 'Ana Low', albumartist: 'Ana Low', album: 'Day', track: 2, length: 30, bitrate: 128000 },
  { title: '=SUM(A1)', artist: 'Bo', genres: ['Dub', 'Ska'], mood: 'calm', path: 'in/x.mp3' },
];
const open = (config = '') =>
  testSession({ tracks, config: `directory: /music\n${config}`, files: { 'in/x.mp3': 'x' } });

describe('list', () => {
  it.each<[string, string[]]>([
    ['ls', ['Ana Low - Day - Dawn', "Ana Low - Day - Noon's", 'Bo -  - =SUM(A1)']],
    ['list -a', ['Ana Low - Day']],
    ['ls -p bo', ['/music/in/x.mp3']],
    ["ls 'artist:ana low' track- -f '$track'", ['02', '01']],
    [`ls -f$title "noon's"`, ["Noon's"]],
    ['ls --form=$title dawn , bo', ['Dawn', '=SUM(A1)']],
    ['ls -af $album', ['Day']],
    ['ls -f $artist -- -day', ['Bo']],
    ['ls -f $artist in/', ['Bo']],
    ['ls nothing', []],
  ])('%s', async (line, lines) => {
    expect(await command(await open(), line)).toMatchObject({ status: 0, lines, error: '' });
  });
});

it.each<[string, number, string]>([
  ['lsit', 2, "unknown command 'lsit'. Did you mean list?"],
  ['ls --albun', 2, 'Did you mean --album?'],
  ['ls -f', 2, '-f needs a value'],
  ['ls --album=1', 2, 'takes no value'],
  ['ls -day', 2, 'write ^day'],
  ['modify --no x=y', 2, '--nomove or --nowrite'],
  ['ls year:soon', 1, 'soon'],
  ['export -f xml', 1, 'json, jsonlines or csv'],
  ['undo', 1, 'nothing to undo'],
  ['history 7', 1, 'no change number 7'],
])('%s fails with a reason', async (line, status, reason) => {
  expect(await command(await open(), line)).toMatchObject({ status, out: '', error: expect.stringContaining(reason) });
});

it('lets the last of a switch and its negation win', () => {
  const known = [
    { name: 'write', short: 'w', help: '' },
    { name: 'nowrite', short: 'W', negates: 'write', help: '' },
  ];
  const write = (...words: string[]) => parseArguments(words, known).options.flag('write');
  expect([write(), write('-wW'), write('--nowrite', '-w')]).toEqual([undefined, false, true]);
});

it('counts as beets does', async () => {
  expect((await command(await open(), 'stats day')).lines).toEqual([
    'Tracks: 2',
    'Total time: 1.5 minutes',
    'Approximate total size: 1.4 MiB',
    'Artists: 1',
    'Albums: 1',
    'Album artists: 1',
  ]);
});

it('lists flexible fields apart', async () => {
  const { out } = await command(await open(), 'fields');
  expect(out).toMatch(/^Item fields:\n[^]*\n {2}title\n[^]*Album fields:\n/);
  expect(out).toMatch(/Item flexible attributes:\n {2}mood\nAlbum flexible attributes:\n$/);
});

describe('export', () => {
  it('gives typed JSON', async () => {
    const { out } = await command(await open(), 'export');
    expect(JSON.parse(out)[2]).toMatchObject({ title: '=SUM(A1)', genres: ['Dub', 'Ska'], track: 0, mood: 'calm' });
    expect(JSON.parse((await command(await open(), 'export nothing')).out)).toEqual([]);
  });

  it('gives CSV that a spreadsheet cannot run', async () => {
    const { lines } = await command(await open(), 'export -f csv -i title,genres -i moo* bo');
    expect(lines).toEqual(['title,genres,mood', `'=SUM(A1),"Dub; Ska",calm`]);
  });

  it('writes a new file, and replaces none', async () => {
    const session = await open();
    expect((await command(session, 'export -a -i album -o albums.csv')).status).toBe(0);
    expect((await command(session, 'export -o albums.csv')).error).toContain('exists already');
    expect(await (await session.host.files.open('albums.csv')).text()).toMatch(/album\r\nDay\r\n$/);
  });
});

it("knows plugins' commands in help and version", async () => {
  const session = await open('plugins: missing the absent');
  expect((await command(session, 'help')).out).toMatch(/^ {2}missing/m);
  expect((await command(session, 'help mv')).out).toBe((await command(session, 'move -h')).out);
  expect((await command(session, 'version')).lines[1]).toBe('plugins: missing, the');
});

it.each<[string, number, string[]]>([
  ['mo', 0, ['modify ', 'move ']],
  ['beet help un', 10, ['undo ']],
  ['move --pre', 5, ['--pretend ']],
  ['ls moo', 3, ['mood:']],
  ['ls artist:an', 3, ['artist:"Ana Low" ']],
  ['modify bo genres+=s', 10, ['genres+=Ska ']],
  ["ls -f '$title $moo", 15, ['mood']],
  ['nothing x', 8, []],
])('completes %j', async (line, from, texts) => {
  const found = complete(await open(), line);
  expect([found.from, found.options.map(({ text }) => text)]).toEqual([from, texts]);
});
