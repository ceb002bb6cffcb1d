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

it.each([
  ['config must be YAML', () => chard.createLibrary({ config: {} as never })],
  ['A query must be text', async () => (await chard.createLibrary()).items(5 as never)],
  ['file must be a Blob', () => chard.readTags('song.mp3' as never)],
  ['file must be a Blob', () => chard.writeTags(new Uint8Array(9) as never, {})],
  ['A template must be text', () => chard.renderTemplate(undefined as never)],
])('names a wrong argument: %s', async (message, call) => {
  await expect(call()).rejects.toThrow(message);
});
