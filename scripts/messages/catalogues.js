import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { placeholdersOf } from './icu.js';

const FOLDER = 'src/ui/catalogues';

function listed(phrase, kind) {
  const { values, tags } = placeholdersOf(phrase, kind);
  return (
    [...[...values].map((name) => `{${name}}`), ...[...tags].map((name) => `<${name}>`)].sort().join(' ') || 'none'
  );
}

function checkEntry(phrase, translation, kind) {
  if (typeof translation !== 'string') throw new Error(`The translation is not text: ${phrase}`);
  if (!translation || kind === 'plain') return;
  const [wanted, found] = [listed(phrase, kind), listed(translation, kind)];
  if (wanted !== found) throw new Error(`The translation's placeholders are ${found}, not ${wanted}: ${phrase}`);
}

/** What is wrong with Chard's own catalogues. */
export function checkCatalogues(root, phrases) {
  const problems = [];
  const names = existsSync(join(root, FOLDER)) ? readdirSync(join(root, FOLDER)) : [];
  for (const name of names.filter((name) => name.endsWith('.json'))) {
    const attempt = (check) => {
      try {
        check();
      } catch (cause) {
        problems.push(`${FOLDER}/${name}: ${cause.message}`);
      }
    };
    attempt(() => {
      Intl.getCanonicalLocales(name.slice(0, -'.json'.length));
      for (const [phrase, translation] of Object.entries(JSON.parse(readFileSync(join(root, FOLDER, name), 'utf8'))))
        attempt(() => checkEntry(phrase, translation, phrases.get(phrase)));
    });
  }
  return problems;
}
