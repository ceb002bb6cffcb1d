import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testLibrary } from '../support/library.js';

const TRACKS = [{ title: 'Émile 🎵', albumartist: 'A/B', album: 'Tide', mood: 'calm' }, { title: '0' }, {}];
const nested = (depth: number) => '%upper{'.repeat(depth) + 'a' + '}'.repeat(depth);

const NAMES = 'if ifdef left right first title capitalize lower asciify time aunique sunique nosuch'.split(' ');
const PIECES = [
  ...'$%{}},,,/ 0-9é🎵\0\ud800',
  '$title',
  '${mood}',
  '$albumartist',
  '$added',
  ...NAMES.map((name) => `%${name}{`),
];
const anyTemplate = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 30, size: 'max' })
  .map((pieces) => pieces.join(''));

test('a template past a limit is refused, and one at the limit is not', async () => {
  const { templates } = await testLibrary(TRACKS);
  expect(templates.format('item', 1, nested(100))).toBe('A');
  expect(templates.format('item', 1, 'é'.repeat(32_768))).toHaveLength(32_768);
  for (const [template, limit] of [
    [nested(101), '100 deep'],
    ['%a{'.repeat(20_000), '100 deep'],
    ['é'.repeat(32_769), '64 KB'],
  ]) {
    expect(() => templates.format('item', 1, template!)).toThrow(limit);
    expect(templates.check('item', template!)).toEqual([
      expect.objectContaining({ message: expect.stringContaining(limit!) }),
    ]);
  }
});

test('text that multiplies fails its row', async () => {
  const { templates } = await testLibrary(TRACKS);
  const bomb = Array.from({ length: 40 }).reduce<string>((inner) => `%first{a a a a a a a a,9,0, ,${inner}}`, 'x');
  expect(templates.tryFormatMany('item', [1], bomb)).toEqual([
    expect.objectContaining({ message: 'the text grows too long' }),
  ]);
});

test('rows that do not fit one run are shared among several', async () => {
  const { templates } = await testLibrary(Array.from({ length: 700 }, (_, n) => ({ title: `t${n}`, bpm: n })));
  const ids = Array.from({ length: 700 }, (_, n) => n + 1);
  const texts = templates.tryFormatMany('item', ids, `%right{${'x'.repeat(60_000)}$title,%if{$bpm,4,bad}}`);
  expect(texts[0]).toBeInstanceOf(Error);
  expect(texts.slice(1)).toEqual(ids.slice(0, -1).map((n) => `xxt${n}`.slice(-4)));
});

test('no text traps the engine, and rows together give what they give alone', async () => {
  const { templates } = await testLibrary(TRACKS);
  const holds = fc.property(anyTemplate, fc.boolean(), (template, forPath) => {
    const together = templates.formatMany('item', [1, 2, 3], template, { forPath });
    expect([1, 2, 3].map((id) => templates.format('item', id, template, { forPath }))).toEqual(together);
    const parts = templates.splitPath(template).map((part) => templates.format('item', 1, part, { forPath }));
    expect(parts.join('').toWellFormed()).toBe(together[0]!.toWellFormed());
    for (const { from, to } of templates.check('item', template)) expect(from < to && to <= template.length).toBe(true);
  });
  fc.assert(holds, { seed: 3, numRuns: 3000 });
});

test('escaped text stands for itself', async () => {
  const { templates } = await testLibrary(TRACKS);
  const holds = fc.property(anyTemplate, (template) => {
    const text = template.toWellFormed();
    expect(templates.format('item', 1, `%if{1,${text.replace(/[$%},]/g, '$$$&')}}`)).toBe(text);
  });
  fc.assert(holds, { seed: 4, numRuns: 1000 });
});

test('engine memory stays flat over 10,000 compilations', async () => {
  const { templates, mirror } = await testLibrary(TRACKS);
  const samples = fc.sample(anyTemplate, { seed: 5, numRuns: 1000 });
  const round = (n: number) => samples.forEach((template) => templates.formatMany('item', [1, 2, 3], n + template));
  round(0);
  round(1);
  const settled = mirror.engine.memorySize;
  for (let n = 2; n < 12; n++) round(n);
  expect(mirror.engine.memorySize).toBe(settled);
});
