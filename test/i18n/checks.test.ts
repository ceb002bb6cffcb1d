import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Linter } from 'eslint';
import { describe, expect, onTestFinished, test } from 'vitest';
import { checkCatalogues } from '../../scripts/messages/catalogues.js';
import { gather } from '../../scripts/messages/gather.js';
import { BARE_ENGLISH, READING_PROSE } from '../../scripts/messages/lint-rules.js';

function project(files: Record<string, string>): string {
  const root = mkdtempSync(join(tmpdir(), 'chard-messages-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, 'src', path)), { recursive: true });
    writeFileSync(join(root, 'src', path), text);
  }
  return root;
}

const run = (...words: string[]) => spawnSync('node', ['scripts/messages.js', ...words], { encoding: 'utf8' });

describe('gathering phrases', () => {
  test('finds each kind', () => {
    const root = project({
      'a.ts': `msg('moved', '{n, plural, one {# <file>} other {# in {folder}}}', { n, folder: f() });`,
      'plugins/builtin/b.ts': `export const manifest = { version: '1', description: 'Adds %b{}.' };`,
      'ui/c.tsx': `const A = phrase('Hi {x}'); t(A, { x }); t('One ' + 'two'); rich('<a><em>Go</em></a>', { a });`,
    });
    const { phrases, problems } = gather(root);
    expect(problems).toEqual([]);
    expect([...phrases]).toEqual([
      ['{n, plural, one {# <file>} other {# in {folder}}}', 'icu'],
      ['Adds %b{}.', 'plain'],
      ['Hi {x}', 'icu'],
      ['One two', 'icu'],
      ['<a><em>Go</em></a>', 'rich'],
    ]);
  });

  test.each([
    [`msg(code, 'Gone.')`, 'The code must be a literal'],
    [`msg('Not A Code', 'Gone.')`, 'A code is lower-case'],
    [`msg('gone', words)`, 'The phrase must be a literal'],
    ['t(`${name} is gone.`)', 'The phrase must be a literal'],
    [`t('Gone: ' + name)`, 'The phrase must be a literal'],
    [`phrase(words)`, 'The phrase must be a literal'],
    [`t('{n, plural, one {# track}}', { n })`, 'not valid ICU'],
    [`rich('<code>open')`, 'not valid ICU'],
    [`t('{name} is gone.')`, 'The placeholder name has no value'],
    [`rich('<link>Go</link>')`, 'The placeholder link has no value'],
    [`t('Gone.', { name })`, 'The value name has no placeholder'],
    [`msg('gone', "'{name}' is gone.", { name })`, "write ''{x}''"],
    [`t('{name} is gone.', { ...track })`, 'names each one'],
  ])('refuses %s', (source, problem) => {
    const { problems } = gather(project({ 'ui/a.ts': `\n${source};` }));
    expect(problems).toEqual([expect.stringContaining(problem)]);
    expect(problems[0]).toMatch(/^src\/ui\/a\.ts:2: /);
  });
});

describe('checking catalogues', () => {
  const problemsOf = (text: string, name = 'de'): string[] => {
    const root = project({
      'ui/a.ts': `t('Hi {name}', { name }); rich('<em>Go</em>');`,
      [`ui/catalogues/${name}.json`]: text,
    });
    return checkCatalogues(root, gather(root).phrases);
  };

  test('takes a translation that is right, or not yet made', () => {
    expect(problemsOf('{"Hi {name}": "Hallo {name}", "<em>Go</em>": ""}')).toEqual([]);
  });

  test.each([
    ['{"Hi {name}": "Hallo {Name}"}', 'are {Name}, not {name}'],
    ['{"Hi {name}": "Hallo"}', 'are none, not {name}'],
    ['{"<em>Go</em>": "<b>Los</b>"}', 'are <b>, not <em>'],
    ['{"Hi {name}": "Hallo {name"}', 'not valid ICU'],
    ['{"Hi {name}": 3}', 'not text'],
    ['{', 'JSON'],
  ])('refuses %s', (text, problem) => expect(problemsOf(text)).toEqual([expect.stringContaining(problem)]));

  test('refuses a name that is no language tag', () => expect(problemsOf('{}', 'de_DE')).toHaveLength(1));
});

test('the script fails on a problem, and prints a template that keeps what is translated', () => {
  expect(run('--root', project({ 'a.ts': `msg('a', '{b}')` })).status).toBe(1);
  const root = project({ 'ui/a.ts': `t('One'); t('Two');`, 'ui/catalogues/de.json': '{"Two": "Zwei"}' });
  const { status, stdout } = run('--root', root, '--template', join(root, 'src/ui/catalogues/de.json'));
  expect([status, JSON.parse(stdout)]).toEqual([0, { One: '', Two: 'Zwei' }]);
});

describe('the lint rules', () => {
  const faultsIn = (source: string): string[] =>
    new Linter()
      .verify(source, {
        languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
        rules: { 'no-restricted-syntax': ['error', ...BARE_ENGLISH, ...READING_PROSE] },
      })
      .map(({ ruleId, message }) => ruleId ?? message);

  test.each([
    '<p>Hello</p>',
    '<p>{done ? "Done" : t("Busy")}</p>',
    '<p>{n > 0 && `${n} left`}</p>',
    '<a title="Open" />',
    '<a aria-label={`Open ${name}`} />',
    '<input placeholder={all ? "All" : name} />',
    'toast("Saved.")',
    'error.message === "Gone."',
    'GONE !== error.message',
    'error.message.includes("gone")',
    '/gone/.test(messageOf(cause))',
  ])('refuse %s', (source) => expect(faultsIn(source)).toEqual(['no-restricted-syntax']));

  test.each([
    '<p class="muted" title={t("Open")}>{kind === "item" ? t("Track") : " → "}</p>',
    '<code>year:1990</code>',
    'error.code === "missing"',
    'title.message === label',
  ])('allow %s', (source) => expect(faultsIn(source)).toEqual([]));
});
