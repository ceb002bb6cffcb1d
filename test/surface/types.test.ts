import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { typeSurface } from '../../scripts/surface/types.js';

const RELEASED = `
  interface Step { kind: 'move' | 'copy'; path: string }
  interface Context { library: { items(query?: string): Promise<Step[]> } }
  export interface Plugin { setup(context: Context): void }
  export declare function open(name: string, options?: { force?: boolean }): number;`;

function surfaceOf(source: string) {
  const folder = mkdtempSync(join(tmpdir(), 'chard-types-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'index.d.ts'), `${source}\nexport {};`);
  return typeSurface(join(folder, 'index.d.ts'));
}

function goneFrom(source: string) {
  const { has } = surfaceOf(source);
  return surfaceOf(RELEASED).lines.filter((line: string) => !has(line));
}

it('names each member, value and argument that has left', () => {
  const broken = RELEASED.replace(" | 'copy'", '')
    .replace('path: string', 'path: number')
    .replace('query?', 'query')
    .replace('force', 'hard');
  expect(goneFrom(broken).sort()).toEqual([
    'Plugin.setup(0).library.items takes 0',
    'Plugin.setup(0).library.items()[].kind = "copy"',
    'Plugin.setup(0).library.items()[].path = string',
    'open(1).force',
    'open(1).force = false',
    'open(1).force = true',
  ]);
});

it('lets types grow, and be renamed or exported', () => {
  const grown = RELEASED.replace("'copy'", "'copy' | 'link'")
    .replace('name: string', 'name?: string | URL')
    .replaceAll('Step', 'Effect')
    .replace('interface Context {', 'export interface Context { version: number;');
  expect(goneFrom(grown)).toEqual([]);
});
