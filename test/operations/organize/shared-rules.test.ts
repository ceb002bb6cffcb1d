import { describe, expect, it } from 'vitest';
import { Survey } from '../../../src/hosts/browser/organize/survey.js';
import { misplacedTracks } from '../../../src/operations/organize/misplaced.js';
import { planPreviewed, previewMoves } from '../../../src/operations/organize/moves.js';
import { album, pathsIn, setUp, type Files } from '../../importer/support.js';
import { command } from '../../support/command.js';

const open = (music: Files) =>
  setUp({ music, builtIn: '', config: 'paths: {default: $album/$title, singleton: $title}' });

describe('organizing', () => {
  it('names the tracks that are misplaced, also those that would be held back', async () => {
    const { session, library } = await open(await album('x', 'Vane', 'x', ['1', 'same', 'same']));
    expect(
      misplacedTracks(session)
        .map((id) => library.item(id)?.path)
        .sort(),
    ).toEqual(['x/2.mp3', 'x/3.mp3']);
  });

  it.each([false, true])(
    'plans a preview as it plans its tracks, with numberCollisions %s',
    async (numberCollisions) => {
      const music = await album('in', 'Vane', 'x', ['a', 'a', 'b', '']);
      const { session, library, files } = await open({ ...music, 'x/b.mp3': 'no track', 'in/rip.log': 'log' });
      const [context, options] = [
        { library, files },
        { numberCollisions, holdUntitled: true },
      ];
      const preview = previewMoves(context, library.ids('item'), options);
      const plan = await planPreviewed(context, preview, options);
      expect(plan).toEqual(await session.changes.planMoves('', options));
      expect(new Survey(preview, plan).summary).toMatchObject(
        numberCollisions
          ? { untitled: 1, clashes: 0, counts: { moves: 3 } }
          : { untitled: 1, clashes: 3, counts: { moves: 0 } },
      );
    },
  );

  it('leaves an untitled track when the command is told to', async () => {
    const { session, files } = await open(await album('in', 'Vane', 'x', ['a', '']));
    const { error } = await command(session, 'move --hold-untitled');
    expect(await pathsIn(files)).toEqual(['in/2.mp3', 'x/a.mp3']);
    expect(error).toMatch(/has no title/);
    expect(error).not.toMatch(/move -n/);
  });

  it('takes a track that was numbered because of another file to be in its place', async () => {
    const { session, files } = await open({ ...(await album('in', 'Vane', 'x', ['a'])), 'x/a.mp3': 'no track' });
    await command(session, 'move -n');
    expect(await command(session, 'move')).toMatchObject({
      status: 0,
      error: expect.stringMatching(/1 already in place/),
    });
    expect(await pathsIn(files)).toEqual(['x/a.1.mp3', 'x/a.mp3']);
  });

  it('removes an album that has no tracks, and says so in the history', async () => {
    const { session, library } = await open({});
    const rows = [library.adding('album', { album: 'Empty' })];
    await session.changes.apply({ label: 'Add', steps: [{ kind: 'rows', rows }], notes: [] });
    await command(session, 'remove -af Empty');
    expect([library.count('album'), session.changes.history()[0]?.label]).toEqual([0, 'Remove 1 album']);
  });
});
