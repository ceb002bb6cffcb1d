import { describe, expect, it } from 'vitest';
import type { Plugin } from '../../src/plugins/api/index.js';
import { command } from '../support/command.js';
import { mbid } from '../support/musicbrainz.js';
import { album, contents, harbour, HARBOUR_PATHS, pathsIn, setUp, sloppyHarbour, TITLES, windfall } from './support.js';

const sloppy = async (config = '') => setUp({ music: await sloppyHarbour('new/harbour'), config });

describe('chard import', () => {
  it('shows the match and its destination, and applies it on Enter', async () => {
    const { session, shown } = await sloppy();
    const { status, out } = await command(session, 'import new', '');
    expect(out).toMatch(/Match \(\d\d\.\d%\):\n {2}Glass Herons - Harbour Lights\n {2}≠ /);
    expect(out).toContain('≠ Artist: Glas Heron -> Glass Herons');
    expect(out).toContain('≠ (#1) lo tide (0:01) -> (#1) Low Tide (0:01)');
    expect(out).toContain('Destination: Glass Herons/Harbour Lights/');
    expect([status, shown('$title')]).toEqual([0, TITLES]);
  });

  it.each([
    ['another candidate', ['m', '2', 'a'], 'Harbour Lights 2019'],
    ['as is', ['u'], 'harbour lites 0000'],
    ['skip', ['s'], undefined],
    ['abort', ['b'], undefined],
    ['a search', ['e', 'Paper Orchard', 'Windfall', 'a'], 'Windfall 2011'],
    ['an id in a URL', ['i', `https://example.org/release/${mbid(2)}/edit`, 'a'], 'Harbour Lights 2019'],
    ['a search that finds nothing', ['e', 'x', 'y', 'a'], 'Harbour Lights 2011'],
    ['as tracks', ['t', 'u', 's', 's'], 'harbour lites 0000'],
    ['group albums', ['g', 'a'], 'Harbour Lights 2011'],
  ])('%s', async (_, answers, expected) => {
    const { session, shown } = await sloppy();
    const { status, prompts } = await command(session, 'import new', ...answers);
    expect([status, prompts.length, shown('$album $year')[0]]).toEqual([0, answers.length, expected]);
  });

  it('follows default_action, detail and bell', async () => {
    const { session, shown } = await setUp({
      music: await harbour('new'),
      config: 'import: {default_action: asis, detail: yes, bell: yes}',
    });
    const { out, error } = await command(session, 'import -t new', '');
    expect(out).toContain('* (#1) Low Tide');
    expect(out + error).toContain('\x07');
    expect(shown('$year')[0]).toBe('0000');
  });

  it('says that it is offline, not that nothing matches', async () => {
    const { session, services, library } = await sloppy();
    services.offline = true;
    const asked = await command(session, 'import new', 'r', 's');
    expect(asked.out).toContain('cannot be reached');
    expect(asked.out).not.toContain('No matching');
    expect(await command(session, 'import -q new')).toMatchObject({
      status: 1,
      error: expect.stringContaining('left for later'),
    });
    expect(library.count('item')).toBe(0);
  });

  it('asks about a duplicate', async () => {
    const { session, files } = await setUp({ music: { ...(await harbour('old')), ...(await harbour('new')) } });
    const { out } = await command(session, 'import -m new', 'r');
    expect(out).toMatch(/already in the library!\nOld: 3 tracks, MP3, .*\nNew: 3 tracks/);
    expect(await pathsIn(files)).toEqual(HARBOUR_PATHS);
    expect(await files.stat('new')).toMatchObject({ kind: 'directory' });
  });

  it('offers to resume after an abort', async () => {
    const { session, library } = await setUp({
      music: { ...(await windfall('new/a')), ...(await sloppyHarbour('new/b')) },
    });
    await command(session, 'import new', 'b');
    expect(library.count('album')).toBe(1);
    const { prompts } = await command(session, 'import new', 'y', 'a');
    expect(prompts[0]).toContain('interrupted');
    expect([library.count('album'), session.changes.history().length]).toEqual([2, 1]);
  });

  it('pretends, with destinations, and neither asks nor changes anything', async () => {
    const { session, files, services } = await setUp({ music: await harbour('new') });
    const before = await contents(files);
    const { lines } = await command(session, 'import --pretend new');
    expect(lines[0]).toBe('Album: new');
    expect(lines[1]).toMatch(/^ {2}new\/1.mp3 -> .*Glass Herons\/Harbour Lights\/01 Low Tide.mp3$/);
    expect([await contents(files), services.requests, session.changes.history()]).toEqual([before, [], []]);
  });

  it('takes -C, --set, --search-id and -L', async () => {
    const { session, library, shown } = await setUp({
      music: await album('new', 'Paper Orchard', 'Windfall', ['Cider', 'Ladders']),
    });
    await command(session, 'import -AC --set mood=a=b new');
    expect([library.items()[0]!.path, shown('$mood')[0]]).toEqual(['new/1.mp3', 'a=b']);
    await command(session, `import -q --search-id ${mbid(3)} -L windfall`);
    expect([library.items()[0]!.path, shown('$mood $year')]).toEqual([
      'Paper Orchard/Windfall/01 Cider.mp3',
      ['a=b 2011', 'a=b 2011'],
    ]);
  });

  it("offers plugins' choices under free keys", async () => {
    const chooser: Plugin['setup'] = ({ add, on }) => {
      add.importChoice({ key: 's', label: 'Shelve', run: () => ({ action: 'skip' }) });
      on('before_choose_candidate', () => [{ key: 'w', label: 'Wave through', run: () => ({ action: 'asis' }) }]);
    };
    const { session, library } = await setUp({ music: await sloppyHarbour('new'), plugins: { chooser } });
    expect((await command(session, 'import new', 'h')).status).toBe(0);
    expect(library.count('item')).toBe(0);
    await command(session, 'import new', 'w');
    expect(library.count('item')).toBe(3);
  });

  it.each([
    ['import', 'Name a folder'],
    ['import nowhere', 'no such file or folder: nowhere'],
    ['import --set mood new', 'FIELD=VALUE'],
    ['import -qt new', 'both quiet and timid'],
  ])('refuses %s', async (line, message) => {
    const { status, error } = await command((await sloppy()).session, line);
    expect(status).not.toBe(0);
    expect(error).toContain(message);
  });
});
