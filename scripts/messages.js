// Checks every translatable phrase and catalogue. See docs/translating.md.
//   node scripts/messages.js [--template [CATALOGUE] | --pseudo] [--root FOLDER]
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { checkCatalogues } from './messages/catalogues.js';
import { gather } from './messages/gather.js';
import { pseudoCatalogue } from './messages/pseudo.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    template: { type: 'boolean' },
    pseudo: { type: 'boolean' },
    root: { type: 'string', default: fileURLToPath(new URL('..', import.meta.url)) },
  },
});

const { phrases, problems } = gather(options.root);
problems.push(...checkCatalogues(options.root, phrases));
for (const problem of problems) console.error(problem);
process.exitCode = problems.length ? 1 : 0;

if (options.template) {
  const done = positionals[0] ? JSON.parse(readFileSync(positionals[0], 'utf8')) : {};
  // Phrases that have left the source are kept: old history entries still use them.
  const template = { ...Object.fromEntries([...phrases.keys()].map((phrase) => [phrase, ''])), ...done };
  console.log(JSON.stringify(template, null, 2));
} else if (options.pseudo) console.log(JSON.stringify(pseudoCatalogue(phrases), null, 2));
else console.log(`${phrases.size} phrases, ${problems.length} problems.`);
