// Compares what a built checkout offers to programs, plugins and people with the record in test/surface.
// It fails when something has left, and when something is not recorded yet. `--record` adds, and never takes away.
// Usage: node scripts/check-surface.js [--record] [CHECKOUT]
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { commandSurface } from './surface/commands.js';
import { routeSurface } from './surface/routes.js';
import { typeSurface } from './surface/types.js';

const { values, positionals } = parseArgs({ options: { record: { type: 'boolean' } }, allowPositionals: true });
const project = join(import.meta.dirname, '..');
const checkout = resolve(positionals[0] ?? project);

const listed = (lines) => ({ lines, has: (line) => lines.includes(line) });
const surfaces = {
  exports: listed(Object.keys(await import(pathToFileURL(join(checkout, 'dist/lib/index.js'))))),
  types: typeSurface(join(checkout, 'dist/types/index.d.ts')),
  commands: listed(await commandSurface(checkout)),
  routes: listed(routeSurface(checkout)),
};

function fail(heading, lines) {
  if (lines.length === 0) return;
  console.error([heading, ...lines].join('\n  '));
  process.exitCode = 1;
}

for (const [name, { lines, has }] of Object.entries(surfaces)) {
  const file = join(project, `test/surface/${name}.txt`);
  const recorded = new Set(readFileSync(file, 'utf8').split('\n').filter(Boolean));
  const added = lines.filter((line) => !recorded.has(line));
  const gone = [...recorded].filter((line) => !has(line));
  fail(`These ${name} were promised, and are gone:`, gone);
  if (values.record) writeFileSync(file, `${[...recorded, ...added].sort().join('\n')}\n`);
  else fail(`These ${name} are new. To promise them for good, run "npm run surface -- --record":`, added);
  console.log(`${name}: ${recorded.size} recorded, ${gone.length} gone, ${added.length} new`);
}
