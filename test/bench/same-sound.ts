// Duplicates by sound, through the command, in a library whose every track has a made-up fingerprint.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readConfig } from '../../src/config/config.js';
import { openLibrary } from '../../src/session/open-library.js';
import { heardAs, madeUpItems, reencoded, silentItems } from '../support/fingerprints.js';
import { count, duration, printTable } from './report.js';

/** Every tenth track is another encoding of the one before it, with some silence first. */
const COPY_EVERY = 10;

function trackAt(n: number) {
  const isCopy = n % COPY_EVERY === COPY_EVERY - 1;
  const song = isCopy ? n - 1 : n;
  const items = madeUpItems(song, 118);
  const silence = isCopy ? n % 15 : 0;
  const { acoustid_fingerprint } = isCopy ? heardAs(silentItems(silence), reencoded(items, n)) : heardAs(items);
  return { path: `${n}.mp3`, title: `Track ${n}`, acoustid_fingerprint, length: 150 + (song % 180) + silence };
}

export async function benchSameSound(tracks: number, folder: string): Promise<void> {
  const library = await openLibrary({ config: readConfig('') });
  for (let first = 0; first < tracks; first += 1000) {
    const length = Math.min(1000, tracks - first);
    library.apply(Array.from({ length }, (_, n) => library.adding('item', trackAt(first + n))));
  }
  const [config, database] = [join(folder, 'config.yaml'), join(folder, 'library.db')];
  writeFileSync(database, library.exportDatabase(''));
  await library.close();
  writeFileSync(config, JSON.stringify({ directory: folder, library: database, plugins: ['duplicates'] }));

  const row = (...words: string[]): string[] => {
    const start = performance.now();
    const output = execFileSync(process.execPath, ['dist/lib/cli.js', '-c', config, 'duplicates', ...words], {
      encoding: 'utf8',
      maxBuffer: Infinity,
      env: { ...process.env, BEETSDIR: folder, CHARDDIR: folder },
    });
    return [
      `\`duplicates ${words.join(' ')}\``,
      duration(performance.now() - start),
      count(output.split('\n').length - 1),
    ];
  };
  printTable(
    `${count(tracks)} fingerprints, of which ${count(Math.floor(tracks / COPY_EVERY))} are copies`,
    ['', 'time', 'copies found'],
    [row('-k', 'title'), row('--sound')],
  );
}
