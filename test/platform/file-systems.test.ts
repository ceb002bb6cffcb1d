import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createNodeFileSystem } from '../../src/hosts/node/file-system.js';
import { legalPortableName, legalPosixName } from '../../src/util/legal-name.js';
import { createMemoryFileSystem } from '../../src/hosts/memory/file-system.js';
import { FILE_SYSTEM_CONTRACT } from '../support/file-system-contract.js';

function temporaryFolder(): string {
  const folder = fs.mkdtempSync(join(tmpdir(), 'chard-files-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

describe.each([
  ['in memory', () => createMemoryFileSystem()],
  ['in memory, ignoring case', () => createMemoryFileSystem({ ignoreCase: true, legalName: legalPortableName })],
  ['under Node', () => createNodeFileSystem(temporaryFolder())],
])('the file system %s', (_, create) => {
  for (const [promise, check] of Object.entries(FILE_SYSTEM_CONTRACT)) it(promise, () => check(create()));
});

describe("Node's file system", () => {
  it('copies and links from outside, and never onto a file', async () => {
    const [root, outside] = [temporaryFolder(), join(temporaryFolder(), 'a.mp3')];
    fs.writeFileSync(outside, 'audio', { mode: 0o444 });
    const files = createNodeFileSystem(root);
    for (const how of ['copy', 'link', 'hardlink'] as const) {
      await files.duplicate!(outside, `${how}/a.mp3`, how);
      expect(await (await files.open(`${how}/a.mp3`)).text()).toBe('audio');
      await expect(files.duplicate!(outside, `${how}/a.mp3`, how)).rejects.toMatchObject({ code: 'exists' });
    }
    expect(fs.readlinkSync(join(root, 'link/a.mp3'))).toBe(outside);
    expect(fs.statSync(outside).nlink).toBe(2);
    expect(fs.statSync(join(root, 'copy/a.mp3')).mode & 0o200).not.toBe(0);
  });

  it("keeps a file's mode, and refuses a read-only one", async () => {
    const root = temporaryFolder();
    const files = createNodeFileSystem(root);
    fs.writeFileSync(join(root, 'a'), 'one', { mode: 0o600 });
    const version = await files.write('a', new Blob(['two']), (await files.stat('a'))!);
    expect(fs.statSync(join(root, 'a')).mode & 0o777).toBe(0o600);
    fs.chmodSync(join(root, 'a'), 0o400);
    await expect(files.write('a', new Blob(['three']), version)).rejects.toMatchObject({ code: 'denied' });
  });

  it('keeps a relative link pointing at its file, and lists no link that leads back up', async () => {
    const root = temporaryFolder();
    const files = createNodeFileSystem(root);
    await files.write('a/real.mp3', new Blob(['audio']));
    fs.symlinkSync('real.mp3', join(root, 'a/link.mp3'));
    fs.symlinkSync('..', join(root, 'a/loop'));
    await files.move('a/link.mp3', 'b/link.mp3');
    expect(await (await files.open('b/link.mp3')).text()).toBe('audio');
    expect(await files.list('a')).toEqual([{ name: 'real.mp3', kind: 'file' }]);
  });
});

describe('legal names', () => {
  it.each([
    ['What?.mp3', 'What_.mp3'],
    ['R.E.M.', 'R.E.M_'],
    ['...And Justice', '_..And Justice'],
    ['Con. Brio.mp3', 'Con_. Brio.mp3'],
    ['Concrete.mp3', 'Concrete.mp3'],
    ['Thumbs.db', 'Thumbs_.db'],
    ['site.url', 'site_url'],
    [' zero\u200bwidth\u00a0', 'zerowidth'],
  ])('%j becomes %j in a browser', (name, legal) => expect(legalPortableName(name)).toBe(legal));

  it('are stable, short enough and never empty', () => {
    const piece = fc.oneof(
      fc.constantFrom('.', ' ', '~', 'con', '.lnk', '\u200b', 'é'.repeat(61)),
      fc.string({ unit: 'binary' }),
    );
    fc.assert(
      fc.property(fc.array(piece), fc.constantFrom(legalPortableName, legalPosixName), (pieces, legal) => {
        const name = legal(pieces.join(''));
        expect(legal(name)).toBe(name);
        expect(Buffer.byteLength(name)).toBeLessThanOrEqual(248);
        expect(name).not.toMatch(/^\.{0,2}$|\//);
      }),
      { seed: 5, numRuns: 2000 },
    );
  });
});
