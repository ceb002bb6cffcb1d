import type { FileSystem } from '../../src/platform/file-system.js';

// What every FileSystem promises. It needs no test framework, so that a browser's worker can run it too.

function equal(actual: unknown, expected: unknown): void {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`Expected ${wanted}, but got ${got}`);
}

async function refuses(code: string, attempt: Promise<unknown>): Promise<void> {
  const failure = await attempt.then(
    () => 'no failure',
    (error) => (error.name === 'FileError' ? error.code : String(error)),
  );
  equal(failure, code);
}

const put = (files: FileSystem, path: string, text = path) => files.write(path, new Blob([text]));
const read = async (files: FileSystem, path: string) => (await files.open(path)).text();
const names = async (files: FileSystem, path = '') => (await files.list(path)).map(({ name }) => name).sort();

export const AWKWARD_NAMES = [
  ...['What?.mp3', 'a:b*c"d<e>f|g\\h.mp3', 'R.E.M.', '...And Justice', ' lead', 'trail ', '\u00a0nbsp\u00a0'],
  ...['~tilde~', '~a.mp3', 'a~1.mp3', 'CON', 'aux.mp3', 'Con. Brio.mp3', 'com1.flac', 'Thumbs.db', 'desktop.ini'],
  ...['a.lnk', 'a.url', 'a.scf', 'a.local', 'a.{1234}', 'zero\u200bwidth', 'bell\u0007', '👩‍🎤.mp3', '\ud800.mp3'],
  ...['', '.', '..', '. ', '.. x', 'a/b', 'nul\0', 'x'.repeat(300), `${'é'.repeat(200)}.flac`, '\u3000wide\u3000'],
  ...['.hidden', 'Ärzte', '坂本龍一.mp3', 'a.dll', 'a.cfg', 'a.ini', 'a.manifest', 'a.exe', '\u202eevil.mp3', '\uffff'],
];

/** Each case is handed an empty folder. */
export const FILE_SYSTEM_CONTRACT: Record<string, (files: FileSystem) => Promise<void>> = {
  async 'writes a file, making its folders, and reads it back'(files) {
    const version = await put(files, 'a/b/c.txt', 'hello');
    const file = await files.open('a/b/c.txt');
    equal([await file.text(), await file.slice(1, 3).text(), file.name], ['hello', 'el', 'c.txt']);
    equal([file.size, file.lastModified], [version.size, version.mtime]);
    equal(await files.stat('a/b/c.txt'), { kind: 'file', size: 5, mtime: version.mtime });
    equal(Number.isInteger(version.mtime), true);
    equal(await files.list('a'), [{ name: 'b', kind: 'directory' }]);
    equal(await files.list('a/b'), [{ name: 'c.txt', kind: 'file' }]);
  },

  async 'writes a stream, whose buffer may be used again, under a swap name too'(files) {
    async function* letters() {
      const buffer = new Uint8Array(2);
      for (const letter of [97, 98, 99]) yield buffer.fill(letter);
    }
    const version = await files.write('a/staged.crswap', letters());
    await files.move('a/staged.crswap', 'a/b.mp3');
    equal([version.size, await read(files, 'a/b.mp3'), await names(files, 'a')], [6, 'aabbcc', ['b.mp3']]);
  },

  async 'keeps nothing of a stream that fails'(files) {
    async function* broken() {
      yield new Uint8Array(10);
      throw new Error('broken');
    }
    const version = await put(files, 'a.txt', 'old');
    await refuses('failed', files.write('a.txt', broken(), version));
    await refuses('failed', files.write('b.txt', broken()));
    equal([await read(files, 'a.txt'), await names(files)], ['old', ['a.txt']]);
  },

  async 'tells folders, files and nothing apart'(files) {
    await put(files, 'a/b.txt');
    equal([(await files.stat(''))?.kind, (await files.stat('a'))?.kind], ['directory', 'directory']);
    for (const path of ['x', 'x/y', 'a/x', 'a/b.txt/x', 'a/b.txt/x/y']) equal(await files.stat(path), null);
    for (const path of ['x', 'a', 'x/y']) await refuses('missing', files.open(path));
    for (const path of ['x', 'a/b.txt']) await refuses('missing', files.list(path));
  },

  async 'replaces only the version that the caller saw'(files) {
    const first = await put(files, 'a.txt', 'one');
    await refuses('exists', put(files, 'a.txt', 'two'));
    await files.write('a.txt', new Blob(['three']), first);
    await refuses('changed', files.write('a.txt', new Blob(['four']), first));
    await refuses('missing', files.write('b.txt', new Blob(['five']), first));
    equal([await read(files, 'a.txt'), await names(files)], ['three', ['a.txt']]);
  },

  async 'rewrites a file from slices of itself'(files) {
    const version = await put(files, 'a.txt', 'head-body');
    const file = await files.open('a.txt');
    await files.write('a.txt', new Blob(['a longer head', file.slice(4)]), version);
    equal(await read(files, 'a.txt'), 'a longer head-body');
  },

  async 'moves a file, making folders and keeping its version'(files) {
    const version = await put(files, 'a/one.txt');
    await files.list('a');
    await files.move('a/one.txt', 'b/c/two.txt');
    equal([await files.stat('a/one.txt'), await files.stat('b/c/two.txt')], [null, { kind: 'file', ...version }]);
    await put(files, 'a/one.txt', 'another');
    equal([await read(files, 'a/one.txt'), await read(files, 'b/c/two.txt')], ['another', 'a/one.txt']);
  },

  async 'never moves or writes onto anything'(files) {
    for (const path of ['a.txt', 'b.txt', 'c/d.txt']) await put(files, path);
    for (const to of ['a.txt', 'b.txt', 'c', 'b.txt/e.txt', 'b.txt/e/f.txt']) {
      await refuses('exists', files.move('a.txt', to));
      await refuses('exists', put(files, to, 'new'));
    }
    equal([await read(files, 'a.txt'), await read(files, 'b.txt')], ['a.txt', 'b.txt']);
    await refuses('missing', files.move('x.txt', 'y.txt'));
    await refuses('missing', files.move('c', 'e'));
  },

  async 'lets only one of two moves at once have a name'(files) {
    for (const path of ['a.txt', 'b.txt']) await put(files, path);
    const results = await Promise.allSettled([files.move('a.txt', 'x/c.txt'), files.move('b.txt', 'x/c.txt')]);
    equal(results.map(({ status }) => status).sort(), ['fulfilled', 'rejected']);
    equal([(await names(files)).length, await names(files, 'x')], [2, ['c.txt']]);
  },

  async 'keeps both files when names differ only in case'(files) {
    await put(files, 'a.txt');
    await put(files, 'b.txt');
    const ignoresCase = (await files.stat('A.TXT')) !== null;
    if (ignoresCase) await refuses('exists', files.move('b.txt', 'A.TXT'));
    else await files.move('b.txt', 'A.TXT');
    equal([await read(files, 'a.txt'), await read(files, ignoresCase ? 'b.txt' : 'A.TXT')], ['a.txt', 'b.txt']);
  },

  async 'removes files, and folders only when they are empty'(files) {
    await put(files, 'a/b.txt');
    await refuses('not-empty', files.removeDirectory('a'));
    await refuses('missing', files.removeDirectory('a/b.txt'));
    await files.remove('a/b.txt');
    await refuses('missing', files.remove('a/b.txt'));
    await refuses('missing', files.remove('a'));
    await files.removeDirectory('a');
    await refuses('missing', files.removeDirectory('a'));
    await refuses('denied', files.removeDirectory(''));
    equal(await names(files), []);
  },

  async 'makes a folder again after it was removed'(files) {
    await files.makeDirectory('a/b');
    await files.makeDirectory('a/b');
    await files.removeDirectory('a/b');
    await files.removeDirectory('a');
    await put(files, 'a/b/c.txt');
    equal(await names(files, 'a/b'), ['c.txt']);
    await refuses('exists', files.makeDirectory('a/b/c.txt'));
  },

  async 'can create, move and list every name that legalName gives'(files) {
    for (const [n, awkward] of AWKWARD_NAMES.entries()) {
      const name = files.legalName(awkward);
      equal(files.legalName(name), name);
      await put(files, `${n}/${name}/${name}`, 'x');
      await files.move(`${n}/${name}/${name}`, `${n}/${name}/moved/${name}`);
      equal([await names(files, `${n}`), await names(files, `${n}/${name}/moved`)], [[name], [name]]);
    }
    equal(files.legalName('01 Ärzte & Co. (Live).mp3'), '01 Ärzte & Co. (Live).mp3');
  },
};
