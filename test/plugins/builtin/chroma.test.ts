import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { redactConfig } from '../../../src/config/redact.js';
import { createMemoryFileSystem } from '../../../src/hosts/memory/file-system.js';
import { startImport } from '../../../src/importer/start-import.js';
import type { Values } from '../../../src/library/fields.js';
import type { Session } from '../../../src/session/types.js';
import { command } from '../../support/command.js';
import { heardAs, madeUpItems, silentItems } from '../../support/fingerprints.js';
import { FakeServices, HARBOUR, mbid } from '../../support/musicbrainz.js';
import { testSession } from '../../support/session.js';
import { hear, tune, wavBytes } from '../../support/sound.js';

const wav = (seed: number, seconds = 12) => wavBytes({ wave: tune(seed), seconds, rate: 8000, channels: 1 });
const printOf = async (seed: number) =>
  (await hear(new File([wav(seed)], 'a.wav'), { fingerprint: {} })).results.fingerprint!;
const fieldOf = ({ library }: Session, field: string) => library.items('id+').map((item) => item.get(field));

type Answer = (form: URLSearchParams) => [status: number, body: unknown] | undefined;
const refusal =
  (code: number, message = 'invalid API key'): Answer =>
  () => [400, { status: 'error', error: { code, message } }];
const KEYS = 'application_key: app-secret';

/** A session whose AcoustID and MusicBrainz are stand-ins on loopback. With no answer, AcoustID hangs up. */
async function withServices(answer: Answer, options: { chroma?: string; config?: string; tracks?: Values[] } = {}) {
  const forms: URLSearchParams[] = [];
  const server = createServer(async (request, response) => {
    const form = new URLSearchParams(await text(request));
    form.set('to', `${request.method} ${request.url}`);
    forms.push(form);
    const [status, body] = answer(form) ?? [];
    if (!status) return void request.socket.destroy();
    response.writeHead(status, { 'Retry-After': '600' }).end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const musicBrainz = await new FakeServices().listen();
  onTestFinished(() => (server.close(), server.closeAllConnections(), musicBrainz.stop()));
  const { chroma = KEYS, config = 'plugins: musicbrainz chroma', tracks } = options;
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const session = await testSession({
    config: `${config}\nchroma: {host: "${host}", ${chroma}}\n${FakeServices.config(musicBrainz.origin)}`,
    tracks,
    host: { fetch: (url, init) => fetch(url, init) },
  });
  return Object.assign(session, { forms });
}

async function lookUp(session: Session, seeds: number[], options = {}) {
  const files = createMemoryFileSystem({
    files: Object.fromEntries(seeds.map((seed, n) => [`new/${'abc'[n]}.wav`, wav(seed)])),
  });
  const importing = await startImport(session, { source: { name: 'Downloads', files }, paths: ['new'], options });
  onTestFinished(() => importing.close());
  await importing.advance();
  return Object.assign(importing, { entry: importing.entries[0]! });
}

/** Knows the tunes 1 to 3 as the tracks of HARBOUR, of which the first is on another release too. */
async function knowsHarbour(score = 0.9): Promise<Answer> {
  const prints = await Promise.all([1, 2, 3].map(printOf));
  return (form) => {
    const n = prints.indexOf(form.get('fingerprint')!);
    const releases = [{ id: HARBOUR.id }, ...(n === 0 ? [{ id: mbid(3) }] : [])];
    const recordings = [{ id: HARBOUR.media?.[0]?.tracks?.[n]?.recording?.id, releases }];
    return [
      200,
      {
        status: 'ok',
        results:
          n < 0
            ? []
            : [
                { id: 'weak', score: 0.1 },
                { id: `sound-${n}`, score, recordings },
              ],
      },
    ];
  };
}

describe('an import with chroma', { timeout: 30_000 }, () => {
  it('names untagged files by their sound, in whatever order', async () => {
    const session = await withServices(await knowsHarbour());
    const importing = await lookUp(session, [3, 1, 2]);
    const candidates = importing.entry.task.proposal!.candidates;
    expect(candidates).toMatchObject([{ release: { album: 'Harbour Lights' }, tracks: [3, 1, 2] }]);
    expect(candidates[0]!.penalties.map(({ key }) => key)).not.toContain('data_source');
    expect(Object.fromEntries(session.forms[0]!)).toEqual({
      to: 'POST /v2/lookup',
      client: 'app-secret',
      duration: '12',
      fingerprint: await printOf(3),
      meta: 'recordings releases',
      format: 'json',
    });
    await importing.decide(importing.entry, { action: 'apply', match: candidates[0]! });
    await importing.commit();
    expect(session.library.item(session.library.ids('item', 'title:Ferry')[0]!)?.values()).toMatchObject({
      acoustid_id: 'sound-2',
      acoustid_fingerprint: await printOf(3),
    });
    expect(session.forms).toHaveLength(3);
  });

  it('names a single track, with the key of a beets config', async () => {
    const config = 'plugins: chroma musicbrainz\nacoustid: {apikey: own-secret}';
    const session = await withServices(await knowsHarbour(), { config, chroma: '' });
    const { entry } = await lookUp(session, [2], { singletons: true });
    expect(entry.task.proposal?.candidates).toMatchObject([{ track: { title: 'Salt & Rope' } }]);
    expect(session.forms[0]?.get('client')).toBe('own-secret');
  });

  it('offers nothing for a weak score, or for a release with too few of the tracks', async () => {
    const weak = await lookUp(await withServices(await knowsHarbour(0.4)), [1, 2]);
    const few = await lookUp(await withServices(await knowsHarbour()), [1, 8]);
    for (const { entry } of [weak, few]) expect([entry.task.proposal?.candidates, entry.failures]).toEqual([[], []]);
  });

  it.each<[string, Answer]>([
    ['acoustid-key-refused', refusal(4)],
    ['acoustid-refused', refusal(3, 'invalid fingerprint from app-secret')],
    ['host-busy', () => [429, { status: 'error', error: { code: 14, message: 'too fast' } }]],
    ['host-unreachable', () => undefined],
    ['reply-unreadable', () => [200, '<html>Sign in</html>']],
    ['reply-unreadable', () => [200, { status: 'ok' }]],
    ['reply-unreadable', () => [200, { status: 'ok', results: [{ id: 'a', score: 1, recordings: 'many' }] }]],
  ])('does not take %s for "no match"', async (code, answer) => {
    const session = await withServices(answer);
    const { entry } = await lookUp(session, [1], { quiet: true });
    expect(entry).toMatchObject({ state: 'postponed', failures: [{ code }] });
    expect(JSON.stringify([entry.failures, session.logs])).not.toContain('secret');
  });

  it('sends a refused key once', async () => {
    const session = await withServices(refusal(4));
    const { entries } = await lookUp(session, [1, 2], { singletons: true });
    expect(entries.map(({ failures }) => failures[0]?.code)).toEqual(Array(2).fill('acoustid-key-refused'));
    expect(session.forms).toHaveLength(1);
  });

  it('says that it needs MusicBrainz, before it sends anything', async () => {
    const session = await withServices(refusal(4), { config: 'plugins: chroma' });
    expect((await lookUp(session, [1])).entry.failures).toMatchObject([{ code: 'acoustid-needs-musicbrainz' }]);
    expect(session.forms).toEqual([]);
  });

  it.each([
    ['', {}, true, 1],
    ['application_key: REDACTED', {}, true, 1],
    [KEYS, { autotag: false }, true, 0],
    [`${KEYS}, auto: no`, {}, false, 0],
  ])('sends nothing with {%s} and %j', async (chroma, options, isTaken, warnings) => {
    const session = await withServices(refusal(4), { chroma });
    const importing = await lookUp(session, [1], options);
    if (importing.entry.state === 'asking') await importing.decide(importing.entry, { action: 'asis' });
    await importing.commit();
    expect(fieldOf(session, 'acoustid_fingerprint')).toEqual([isTaken ? await printOf(1) : '']);
    expect(session.forms).toEqual([]);
    expect(session.logs.filter((line) => line.includes('acoustid.org/new-application'))).toHaveLength(warnings);
  });
});

describe('the commands of chroma', { timeout: 30_000 }, () => {
  it('takes the missing fingerprints offline, goes on past a bad file, and can be undone', async () => {
    const session = await testSession({
      config: 'plugins: chroma',
      files: { 'a.wav': wav(1), 'b.wav': 'no sound', 'c.wav': wav(2) },
      tracks: [{ path: 'a.wav' }, { path: 'b.wav' }, { path: 'c.wav', acoustid_fingerprint: 'AQAAAA' }],
    });
    const { out } = await command(session, 'fingerprint -W');
    expect(out).toBe('Fingerprinted 1 track. 1 had one already. 1 could not be decoded.\n');
    expect(session.logs).toEqual([expect.stringContaining('b.wav')]);
    expect(fieldOf(session, 'acoustid_fingerprint')).toEqual([await printOf(1), '', 'AQAAAA']);
    expect((await session.host.files.stat('a.wav'))?.size).toBe(wav(1).length);
    await command(session, 'undo', 'y');
    expect(fieldOf(session, 'acoustid_fingerprint')).toEqual(['', '', 'AQAAAA']);
    await command(session, 'fingerprint -f id:3');
    expect(await (await session.host.files.open('c.wav')).text()).toContain(await printOf(2));
  });

  it('lists duplicates by sound without the plugin, and writes no file', async () => {
    const files = { 'a.wav': wav(1, 15), 'b.wav': wav(2, 15), 'c.wav': wav(1, 15.5), 'd.wav': wav(3) };
    const tracks: Values[] = Object.keys(files).map((path, n) => ({ path, title: path, length: 15, bitrate: n }));
    const session = await testSession({
      config: 'plugins: duplicates\nduplicates: {keys: [title], tiebreak: {items: [bitrate]}}',
      files,
      tracks: tracks.with(3, { ...tracks[3], acoustid_fingerprint: 'n/a' }),
    });
    expect((await command(session, 'duplicates --sound -F -f $title')).lines).toEqual(['c.wav', 'a.wav']);
    expect(session.logs).toEqual([expect.stringMatching(/d.wav.*no Chromaprint fingerprint/)]);
    expect((await session.host.files.stat('a.wav'))?.size).toBe(files['a.wav'].length);
    expect((await command(session, 'duplicates --sound -a')).error).toContain('Leave out --album');
  });

  const SONG = madeUpItems(1, 30);
  const config = 'plugins: chroma\nacoustid: {apikey: own-secret}';

  it('submits in batches of 64, by id or else by tags, and names what it leaves out', async () => {
    const tracks: Values[] = [
      { ...heardAs(SONG), mb_trackid: mbid(7), title: 'Known' },
      { ...heardAs(SONG), path: 'nameless.mp3' },
      { acoustid_fingerprint: 'n/a', length: 9, title: 'Bad', artist: 'Low', path: 'bad.mp3' },
      ...Array.from({ length: 64 }, () => ({ ...heardAs(SONG), mb_trackid: '12-3', title: 'A&b=c', artist: 'Low' })),
    ];
    const session = await withServices(() => [200, { status: 'ok', submissions: [] }], { config, tracks });
    expect((await command(session, 'submit id+')).out).toBe('Submitted 65 of 67 tracks.\n');
    const [first, second] = session.forms.map((form) => Object.fromEntries(form));
    const { acoustid_fingerprint: fingerprint } = heardAs(SONG);
    expect(first).toMatchObject({ 'mbid.0': mbid(7), 'fingerprint.63': fingerprint });
    expect(first).not.toHaveProperty(['track.0']);
    expect(second).toEqual({
      to: 'POST /v2/submit',
      client: 'app-secret',
      user: 'own-secret',
      format: 'json',
      'fingerprint.0': fingerprint,
      'duration.0': '32',
      'track.0': 'A&b=c',
      'artist.0': 'Low',
    });
    expect(session.logs).toEqual([expect.stringContaining('nameless.mp3'), expect.stringContaining('bad.mp3')]);
  });

  it('says which key a submission lacks, or was refused', async () => {
    const tracks = [{ ...heardAs(SONG), mb_trackid: mbid(7) }];
    const noUser = await withServices(refusal(6), { tracks });
    const noApplication = await withServices(refusal(6), { config, chroma: '', tracks });
    expect(await command(noUser, 'submit')).toMatchObject({
      status: 1,
      error: expect.stringContaining('acoustid.apikey'),
    });
    expect((await command(noApplication, 'submit')).error).toContain('chroma.application_key');
    expect([...noUser.forms, ...noApplication.forms]).toEqual([]);
    const refused = await withServices(refusal(6), { config, tracks });
    expect((await command(refused, 'submit')).out).toBe('Submitted 0 of 1 track.\n');
    expect(refused.logs).toEqual([expect.stringMatching(/^error .*refused acoustid.apikey/)]);
  });

  it('hides both keys where the config is shown', () => {
    expect(redactConfig(`${config}\nchroma: {${KEYS}}`)).not.toContain('secret');
  });

  it('ranks the library against a fingerprint', async () => {
    const half = [...SONG.slice(0, 121), ...madeUpItems(2, 15)];
    const all = { Half: [half], Other: [madeUpItems(3, 30)], Silent: [silentItems(5)], Late: [silentItems(5), SONG] };
    const tracks = Object.entries(all).map(([title, parts]) => ({ title, ...heardAs(...parts) }));
    const session = await testSession({ config: 'plugins: chroma', tracks });
    const search = `chromasearch -f $title -s ${tracks[3]!.acoustid_fingerprint}`;
    expect((await command(session, search)).lines).toEqual(['Found exact match: Late']);
    expect((await command(session, `${search} --full -c 2`)).lines).toEqual(['[100.00%] Late', '[ 50.00%] Half']);
    expect((await command(session, `${search} title:Silent`)).error).toContain('No track sounds like it');
    for (const [words, cause] of [
      ['chromasearch', 'with -s'],
      ['chromasearch -s AQADtE', 'cut short'],
      ['chromasearch -s AQAAAA', 'under three seconds'],
      [`${search} -c none`, 'whole number'],
    ] as const)
      expect(await command(session, words)).toMatchObject({ status: 1, error: expect.stringContaining(cause) });
  });
});
