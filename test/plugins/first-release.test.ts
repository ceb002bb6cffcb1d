import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { audioBytes } from '../support/audio.js';
import { command } from '../support/command.js';
import { findLeaks } from './leaks.js';
import { sessionWith, warningsOf } from './support.js';

const read = (name: string): string => readFileSync(new URL(`first-release/${name}`, import.meta.url), 'utf8');

test("a first-release plugin gets the answers that it got then, and nothing of Chard's own", async () => {
  const handed: [string, unknown][] = [];
  vi.stubGlobal('onTourValue', (name: string, value: unknown) => handed.push([name, value]));
  onTestFinished(() => void vi.unstubAllGlobals());
  const track = (title: string, track: number) => audioBytes('mp3', { title, track, artist: 'Low', album: 'Trust' });
  const session = await sessionWith([new File([read('tour.js')], 'tour.js')], {
    builtIn: 'tmep',
    config: 'tour: { greeting: hi }\nimport: { timid: yes }',
    files: { 'new/1.mp3': await track('One', 1), 'new/2.mp3': await track('Two', 2) },
  });
  expect(warningsOf(session)).toEqual([]);

  expect(await command(session, 'import new', 'z')).toMatchObject({ status: 0 });
  const leaks = findLeaks(session, handed);
  const tour = await command(session, 'tour -l -k a -k b one', 'Ann', 'y', '2');
  expect(tour.error).toBe('touring\n\x07');
  expect(JSON.parse(tour.out)).toMatchObject(JSON.parse(read('recorded.json')));
  expect(session.logs.filter((line) => /^(error|warning)/.test(line))).toEqual([]);
  expect([...leaks, ...findLeaks(session, handed)]).toEqual([]);
});
