import assert from 'node:assert/strict';
import { expect, it } from 'vitest';
import * as chard from '../../src/index.js';
import { audioFile } from '../support/audio.js';
import { codeBlocks } from '../support/doc-examples.js';

const AsyncFunction = (async () => {}).constructor as new (...parts: string[]) => (...args: unknown[]) => Promise<void>;
const modules = { chard, 'node:fs': { openAsBlob: () => audioFile('mp3') } };

it.each(codeBlocks('docs/library-api.md', 'js').map((code, n) => [n + 1, code]))(
  'example %i gives what it says',
  async (_, code) => {
    const checked = code
      .replace(/^import (.*) from (.*);$/gm, 'const $1 = modules[$2];')
      .replace(/^(.*); \/\/ => (.*)$/gm, 'assert.deepEqual($1, $2);');
    expect(checked).toContain('assert.deepEqual');
    await new AsyncFunction('modules', 'assert', checked)(modules, assert);
  },
);

it('exports these and no more, as each is a promise to keep', () => {
  expect(Object.keys(chard).sort()).toEqual(['createLibrary', 'matchAlbum', 'readTags', 'renderTemplate', 'writeTags']);
});
