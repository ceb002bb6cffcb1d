import { describe, expect, it } from 'vitest';
import { allChecks } from '../../../src/operations/findings/checks.js';
import { runCheck } from '../../../src/operations/findings/run.js';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import type { Finding } from '../../../src/plugins/api/app.js';
import type { Session } from '../../../src/session/types.js';
import { sessionWith } from '../../plugins/support.js';
import { audioBytes, coverImage } from '../../support/audio.js';
import { command } from '../../support/command.js';
import { testSession } from '../../support/session.js';

interface Reported {
  id: string;
  status: string;
  count: number | null;
  cases: object[];
}

const salt = { title: 'Salt', artist: 'Kite', albumartist: 'Kite', album: 'String', year: 1999, genres: ['Folk'] };
const HOME = 'Kite/String/01 Salt.flac';

async function scanned(files: Record<string, string | Uint8Array> = {}) {
  const whole = await audioBytes('flac', { ...salt, track: 1 }, { cover: coverImage(1) });
  const session = await testSession({ config: 'directory: /m', files: { [HOME]: whole, ...files } });
  await scanFolder(session);
  return session;
}

async function report(session: Session, words = '') {
  const { status, out } = await command(session, `check --json ${words}`);
  const { ok, findings } = JSON.parse(out) as { ok: boolean; findings: Reported[] };
  expect(status).toBe(ok ? 0 : 1);
  return Object.fromEntries(findings.map((finding) => [finding.id, finding]));
}

it('ends with 0 when nothing is wrong, and keeps its ids', async () => {
  const session = await scanned();
  expect(await command(session, 'check')).toMatchObject({ status: 0, error: '' });
  expect(Object.keys(await report(session))).toEqual([
    'no-title-or-artist',
    'no-year',
    'no-genre',
    'no-cover',
    'incomplete-albums',
    'duplicates',
    'misplaced-files',
    'unreadable-files',
  ]);
});

it('names what is wrong and what to do, and changes nothing', async () => {
  const session = await scanned({
    'copy/salt.flac': await audioBytes('flac', { ...salt, album: '', year: 0 }),
    'Low/Trust/02 Two.flac': await audioBytes('flac', {
      ...salt,
      title: 'Two',
      albumartist: 'Low',
      album: 'Trust',
      track: 2,
    }),
    'bad.mp3': 'not audio',
  });
  const { revision } = session.library;
  const { status, out, error } = await command(session, 'check');
  expect(status).toBe(1);
  expect(error).toContain('6 findings need attention.');
  expect(out).toMatch(/No year \[no-year\]: 1\n {2}\/m\/copy\/salt.flac \(id:\d\)\n.*modify QUERY year=VALUE/);
  expect(out).toMatch(/Low - Trust \(id:\d\): 1 of 2 tracks/);
  expect(out).toContain('No genre [no-genre]: none');

  const findings = await report(session);
  expect(findings.duplicates).toMatchObject({ status: 'found', count: 1, cases: [{ ids: { length: 2 } }] });
  expect(findings['no-cover']?.cases).toMatchObject([{ paths: ['/m/Low/Trust'] }]);
  expect(findings['unreadable-files']?.cases).toMatchObject([{ ids: [], paths: ['/m/bad.mp3'] }]);
  expect([session.library.revision, session.changes.history()]).toEqual([revision, []]);
});

it('checks only the findings that are named, and refuses an unknown one', async () => {
  const session = await scanned({ 'bad.mp3': 'not audio' });
  expect(await command(session, 'check no-year')).toMatchObject({ status: 0, lines: ['No year [no-year]: none'] });
  expect(await command(session, 'check no-yaer')).toMatchObject({
    status: 2,
    error: expect.stringContaining('Did you mean no-year?'),
  });
});

it('cuts a long list short, unless asked for all of it', async () => {
  const session = await testSession({ tracks: Array.from({ length: 12 }, () => ({})) });
  expect((await command(session, 'check')).out).toContain('and 2 more');
  expect((await command(session, 'check --all')).out).not.toContain('and 2 more');
  expect((await report(session))['no-year']?.cases).toHaveLength(12);
});

it('gives commands that list the same tracks', async () => {
  const session = await testSession({ tracks: [{ title: 'No artist' }, salt] });
  const { out } = await command(session, 'check no-title-or-artist no-year no-genre');
  const listings = [...out.matchAll(/List them with "(?:chard )?(.*?)", and/g)].map(([, line]) => line!);
  expect(listings).toHaveLength(3);
  for (const line of listings) expect((await command(session, line)).lines).toEqual([' -  - No artist']);
});

describe('what was not checked is never "none"', () => {
  it('looks at the files when there was no scan', async () => {
    const session = await testSession({
      config: 'directory: /m',
      files: { '1.mp3': 'damaged', 'stray.flac': 'damaged', 'notes.txt': 'text' },
      tracks: [salt, salt],
    });
    expect((await report(session))['unreadable-files']?.cases).toMatchObject([
      { ids: [1], paths: ['/m/1.mp3'] },
      { ids: [2], paths: ['/m/2.mp3'], note: { code: 'missing' } },
      { ids: [], paths: ['/m/stray.flac'] },
    ]);
  });

  it('says that an empty library had nothing to check', async () => {
    const session = await testSession({ config: 'directory: /m', files: { '1.mp3': await audioBytes('mp3', {}) } });
    expect((await command(session, 'check')).error).toContain('no tracks to check. "scan" adds those in /m.');
  });

  it('says so when the music folder is not there', async () => {
    const findings = await report(await testSession({ tracks: [salt] }), 'no-cover unreadable-files');
    const unchecked = { status: 'unchecked', count: null, reason: { code: 'no-folder' } };
    expect(findings).toMatchObject({ 'no-cover': unchecked, 'unreadable-files': unchecked });
  });

  it("says so when an album's files are not there", async () => {
    const findings = await report(await testSession({ tracks: [salt], files: { 'notes.txt': '' } }), 'no-cover');
    expect(findings['no-cover']).toMatchObject({ status: 'unchecked', reason: { code: 'albums-unreachable' } });
  });

  it('says so in the app, before a scan and before the hidden names are known', async () => {
    const checks = allChecks(await testSession(), [], { trustLastScan: true, hidesNames: true });
    const results = await Promise.all(checks.slice(-2).map((check) => runCheck(check)));
    expect(results).toMatchObject([{ status: 'unchecked' }, { status: 'unchecked' }]);
  });
});

describe("a plugin's findings", () => {
  const finding = (name: string, find: () => unknown) =>
    ({ name, kind: 'item', title: name, description: '', find }) as Finding;

  it("are checked beside Chard's own of the same name, and after one that fails", async () => {
    const session = await sessionWith(
      {
        mine({ add }) {
          add.finding(finding('throws', () => Promise.reject(new Error('oops'))));
          add.finding(finding('forgets', () => undefined));
          add.finding(finding('models', () => [{ title: 'Salt' }]));
          add.finding(finding('no-year', () => [{ id: 1, note: 'too old' }, 1, 99]));
        },
      },
      { tracks: [salt] },
    );
    const failed = (text: string) => ({
      status: 'failed',
      count: null,
      reason: { message: expect.stringMatching(text) },
    });
    expect(await report(session)).toMatchObject({
      'no-year': { status: 'clear' },
      'mine.throws': failed('^mine: oops'),
      'mine.forgets': failed('^mine: find\\(\\) must give a list'),
      'mine.models': failed('^mine: .*0.id'),
      'mine.no-year': { plugin: 'mine', count: 1, cases: [{ ids: [1], note: { message: 'too old' } }] },
    });
    expect((await command(session, 'check mine.throws')).status).toBe(1);
  });

  it('can be cancelled though they never end', async () => {
    const session = await sessionWith({
      mine: ({ add }) => add.finding(finding('hangs', () => new Promise(() => {}))),
    });
    const stop = new AbortController();
    const running = runCheck(session.plugins.added('finding').get('mine.hangs')!, stop);
    stop.abort();
    await expect(running).rejects.toMatchObject({ name: 'AbortError' });
  });
});
