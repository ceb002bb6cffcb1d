import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { LAYOUTS } from '../../src/ui/organize/layouts.js';
import { codeBlocks, tableRows } from '../support/doc-examples.js';
import { testLibrary } from '../support/library.js';
import { testSession } from '../support/session.js';

const PAGE = 'docs/templates.md';
const example = () =>
  testSession({ config: 'plugins: tmep conditions', tracks: [parse(codeBlocks(PAGE, 'yaml')[0]!)] });

test('each template in the manual gives what it says', async () => {
  const { library } = await example();
  const rows = tableRows(PAGE, 'template', 'gives');
  expect(rows.map(([template]) => [template, library.item(1)!.format(template!)])).toEqual(rows);
});

test('each path format in the manual gives what it says', async () => {
  const { paths } = (await example()).library;
  const rows = tableRows(PAGE, 'path format', 'destination');
  const destination = (template: string) => paths.destination(1, { formats: [{ query: 'default', template }] });
  expect(rows.map(([template]) => [template, destination(template!)])).toEqual(rows);
});

test('the manual lists every function as the editor does', async () => {
  const { templates } = (await example()).library;
  const listed = tableRows(PAGE, 'function').flat();
  expect(listed.sort()).toEqual(
    templates
      .functions()
      .map(({ usage }) => usage)
      .sort(),
  );
});

test.for(LAYOUTS)('the layout $name gives its example, and has no mistake', async ({ formats, example }) => {
  const track = { albumartist: 'Air Low', album: 'Night Garden', title: 'Ember', genres: ['Jazz', 'Dub'], year: 1998 };
  const { paths } = await testLibrary([{ ...track, disc: 1, track: 3, path: 'a.flac' }]);
  const plan = paths.planMoves('', {
    formats: Object.entries(formats).map(([query, template]) => ({ query, template })),
  });
  expect(plan).toMatchObject({ moves: [{ to: example }], warnings: [] });
});
