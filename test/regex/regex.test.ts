import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fold } from '../../src/engine/fold.js';
import { fnmatch } from '../../src/regex/fnmatch.js';
import { compileRegex, escapeRegex } from '../../src/regex/regex.js';
import { RegexError } from '../../src/regex/types.js';
import { Watchdog } from '../../src/regex/watchdog.js';

const r = String.raw;

/** The same pattern, in a form that is never handed to JavaScript's RegExp. */
const interpreted = (pattern: string) => compileRegex(pattern.replace(/^(\(\?[a-z]+\))?/, '$1(?>)'));

test.each([
  [r`\w+`, '-Äß東_٣-', 'Äß東_٣'],
  [r`(?a)\w+`, 'Äb', 'b'],
  [r`\d`, 'x٣', '٣'],
  [r`\bé`, 'café é!', 'é'],
  [r`\s`, '\ufeff\x1c', '\x1c'],
  [r`[^\W\d]+`, '1é_2', 'é_'],
  ['a$', 'a\n', 'a'],
  [r`a\Z`, 'a\n', undefined],
  ['(?m)^b', 'a\rb', undefined],
  ['a.', 'a\r', 'a\r'],
  ['^.$', '😀', '😀'],
  ['(?s)a.', 'a\n', 'a\n'],
  ['(?i)É', 'é', 'é'],
  ['(?ai)É', 'é', undefined],
  ['a(?i:b)c', 'aBC aBc', 'aBc'],
  ['(?x) a b # why\n c', 'abc', 'abc'],
  ['(?P<c>.)(?P=c)', 'abba', 'bb'],
  [r`(a)?b\1`, 'b', undefined],
  ['(<)?a(?(1)>|!)', '<a! <a>', 'a!'],
  ['(?>a*)a', 'aaa', undefined],
  ['a++a', 'aaa', undefined],
  ['(?<=😀)a', 'a😀a', 'a'],
  ['a{,2}', 'aaa', 'aa'],
  ['a{x}', 'a{x}', 'a{x}'],
  ['[]a]+', 'a]', 'a]'],
  [r`\101\x42\U0001F600`, 'AB😀', 'AB😀'],
])('%s in %j finds %j', (pattern, text, expected) => {
  expect(compileRegex(pattern).search(text)?.groups[0]).toBe(expected);
  expect(interpreted(pattern).search(text)?.groups[0]).toBe(expected);
});

test('match starts at the start, and fullMatch backtracks to reach the end', () => {
  const regex = compileRegex('(?P<word>a|ab)');
  expect(regex.match('ba')).toBeUndefined();
  expect(regex.fullMatch('ab')).toEqual({ start: 0, end: 2, groups: ['ab', 'ab'], named: { word: 'ab' } });
});

test.each([
  ['(.*), (The)', r`\2 \1`, 'Ash, The', 'The Ash'],
  ['(?P<n>a)(b)?', r`\g<n>0\2\g<0>`, 'a', 'a0a'],
  ['a', r`$& \\ \- \n`, 'a', '$& \\ \\- \n'],
  ['x*', '-', 'abxd', '-a-b--d-'],
  ['|a', '-', 'a', '---'],
  ['(?:(a)|b)+', r`\1`, 'ab', 'a'],
  ['', '-', '😀', '-😀-'],
])('%s replaced by %s in %s', (pattern, replacement, text, expected) => {
  expect(compileRegex(pattern).sub(replacement, text)).toBe(expected);
});

test('sub takes a function and a count', () => {
  expect(compileRegex('[a-z]').sub(({ start }) => String(start), 'abc', 2)).toBe('01c');
});

test.each([
  ['a(b', 1],
  ['a)', 1],
  ['a**', 2],
  ['[z-a]', 1],
  ['[a', 0],
  [r`a\q`, 1],
  [r`\2`, 0],
  ['(?<n>a)', 0],
  ['(?<=a+)', 0],
  ['a(?i)', 1],
  ['('.repeat(101) + ')'.repeat(101), 100],
])('%s is refused at %i', (pattern, position) => {
  expect(() => compileRegex(pattern)).toThrow(expect.objectContaining({ name: 'RegexError', position }));
});

test.each([r`\2`, r`\g<x>`, r`\q`, '\\'])('the replacement %s is refused', (replacement) => {
  expect(() => compileRegex('(a)').checkReplacement(replacement)).toThrow(RegexError);
});

test('100 deep is taken, and a long text needs no deep stack', () => {
  expect(compileRegex(`${'('.repeat(100)}a${')'.repeat(100)}`).test('a')).toBe(true);
  expect(interpreted('(?:ab)*$').match('ab'.repeat(50_000))?.end).toBe(100_000);
});

test('a runaway is stopped, and the pattern still answers what is quick', () => {
  const regex = compileRegex('^(b|b?)+$');
  expect(() => regex.sub('', `${'b'.repeat(80)}!`)).toThrow('ran too long');
  expect(regex.test('bb')).toBe(true);
});

test('many slow calls in a row are stopped too', () => {
  const regex = compileRegex('(c+)+$');
  expect(() => {
    for (let n = 0; n < 100_000; n++) regex.test(`${'c'.repeat(17)}!`);
  }).toThrow('ran too long');
});

test('long matches between other work are let be', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const watchdog = new Watchdog();
  const stopsAt = (matchTime: number, otherTime: number) =>
    Array.from({ length: 5000 }).findIndex(() => {
      vi.advanceTimersByTime(otherTime);
      const start = performance.now();
      vi.advanceTimersByTime(matchTime);
      return watchdog.isOverdue(start);
    });
  expect(stopsAt(1, 20)).toBe(-1);
  expect(stopsAt(100, 0)).toBe(19);
  expect(stopsAt(100, 1001)).toBe(-1);
});

const textOf = (pieces: string[], maxLength: number) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });

test('both matchers agree, and a match holds the required text', () => {
  const atoms = [...'abÉi😀.', '[^a]', r`\w`, r`[\W\d]`, '(a|ab)', '(b?)', '(?:(a)|b)', '(?=a)', '(?<!b)'];
  const pieces = [
    ...atoms.flatMap((atom) => ['', '', '*', '+?', '{1,2}'].map((count) => atom + count)),
    ...'^$|',
    r`\b`,
    r`\B`,
  ];
  const flags = fc.constantFrom('', '(?i)', '(?m)', '(?a)');
  const property = fc.property(flags, textOf(pieces, 4), textOf([...'abAéÉİı😀 \n'], 8), (flag, pattern, text) => {
    const regex = compileRegex(flag + pattern);
    const expected = interpreted(flag + pattern).search(text);
    expect(regex.search(text)).toEqual(expected);
    expect(regex.test(text)).toBe(expected !== undefined);
    if (expected) expect(fold(text)).toContain(fold(regex.requiredText));
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

test('an escaped text matches itself', () => {
  const property = fc.property(
    fc.string(),
    (text) => compileRegex(`(?x)${escapeRegex(text)}`).fullMatch(text) !== undefined,
  );
  fc.assert(property, { seed: 1 });
});

test.each([
  ['.hidden', '.*', true],
  ['a/b\n', '*', true],
  ['a.mp3x', '*.mp3', false],
  ['Thumbs.DB', 'thumbs.db', false],
  ['😀', '?', true],
  ['b', '[!a]', true],
  [']', '[]a]', true],
  ['^', '[^a]', true],
  ['[a', '[a', true],
  ['m', '[z-a]', false],
])('fnmatch(%j, %j) is %s', (name, glob, expected) => {
  expect(fnmatch(name, glob)).toBe(expected);
});
