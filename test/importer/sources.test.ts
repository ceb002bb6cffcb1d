import { afterEach, describe, expect, it, vi } from 'vitest';
import { readConfig } from '../../src/config/config.js';
import { createHttpClient } from '../../src/net/client.js';
import type { Http } from '../../src/platform/http.js';
import { fetchFront } from '../../src/plugins/builtin/fetchart/cover-art-archive.js';
import { imageType } from '../../src/tags/images.js';
import { createClient } from '../../src/plugins/builtin/musicbrainz/client.js';
import { readRelease, VARIOUS_ARTISTS_ID } from '../../src/plugins/builtin/musicbrainz/read-release.js';
import type { Release } from '../../src/plugins/builtin/musicbrainz/replies.js';
import { coverImage } from '../support/audio.js';
import { command } from '../support/command.js';
import { HARBOUR, mbid, release, track } from '../support/musicbrainz.js';
import { contents, harbour, pathsIn, setUp, windfall } from './support.js';

const read = (reply: Release, config = '') => readRelease(reply, readConfig(config));

describe('reading a release', () => {
  const media = [
    {
      format: 'Enhanced CD',
      'track-count': 3,
      pregap: track(1, 0, 'Hidden'),
      tracks: [track(1, 1, '[data track]'), track(1, 2, 'Song'), track(1, 3, 'Clip', { video: true })],
      'data-tracks': [track(1, 4, 'Extra')],
    },
    { format: 'DVD', tracks: [track(2, 1, 'Live')] },
  ];
  it.each([
    ['', ['1 1-0 Hidden', '2 1-2 Song', '3 2-1 Live']],
    ['ignored_media: [DVD], ignore_data_tracks: no', ['1 1-0 Hidden', '2 1-2 Song', '3 1-4 Extra']],
    ['ignore_video_tracks: no', ['1 1-0 Hidden', '2 1-2 Song', '3 1-3 Clip', '4 2-1 Live']],
  ])('with match: {%s}', (options, expected) => {
    const { tracks } = read({ media }, `match: {${options}}`);
    expect(tracks.map((each) => `${each.index} ${each.medium}-${each.medium_index} ${each.title}`)).toEqual(expected);
  });

  it('accepts missing parts', () => {
    const reply = {
      title: 'Bare',
      'label-info': [{ label: null }],
      'artist-credit': null,
      media: [{ tracks: [{}] }, {}],
    };
    expect(read(reply)).toMatchObject({ album: 'Bare', mediums: 2, tracks: [{ index: 1 }] });
  });

  it('follows languages, va_name and preferred countries', () => {
    const aliases = [{ name: 'Heron', 'sort-name': 'Heron, The', locale: 'en', primary: true }];
    const reply = {
      'artist-credit': [{ name: 'さぎ', artist: { name: '鷺', aliases } }],
      'release-events': [{ date: '2001-02', area: { 'iso-3166-1-codes': ['US'] } }],
    };
    expect(
      read({ ...HARBOUR, ...reply }, 'import: {languages: de en}\nmatch: {preferred: {countries: [US]}}'),
    ).toMatchObject({
      artist: 'Heron',
      artist_sort: 'Heron, The',
      artist_credit: 'さぎ',
      country: 'US',
      year: 2001,
      month: 2,
    });
    const various = { 'artist-credit': [{ artist: { id: VARIOUS_ARTISTS_ID, name: 'Various Artists' } }] };
    expect(read(various, 'va_name: Many')).toMatchObject({ artist: 'Many', va: true });
  });
});

describe('asking MusicBrainz', () => {
  const over = (fetch: Http['fetch']) => createHttpClient({ name: 'node', fetch }).request;
  afterEach(() => void vi.useRealTimers());

  it('waits a second between requests, and longer while the server is busy', async () => {
    vi.useFakeTimers({ now: 0 });
    const statuses = [200, 503, 503, 200];
    const times: number[] = [];
    const client = createClient(
      { host: '127.0.0.1:9', https: false, ratelimit: 1, ratelimit_interval: 1 },
      over(async () => {
        times.push(Date.now());
        return new Response('{}', { status: statuses.shift() });
      }),
    );
    const replies = Promise.all([client.get('a', {}), client.get('b', {})]);
    await vi.advanceTimersByTimeAsync(10_000);
    expect([await replies, times]).toEqual([
      [{}, {}],
      [0, 1000, 3000, 7000],
    ]);
  });

  it.each([
    [() => new Response('', { status: 503 }), 'too busy'],
    [() => new Response('', { status: 500 }), 'HTTP 500'],
    [() => new Response('<html>Sign in'), 'cannot be read'],
  ])('fails in plain words: %#', async (reply, message) => {
    const client = createClient(
      { host: '127.0.0.1:9', https: true, ratelimit: 1000, ratelimit_interval: 1 },
      over(async (url) => {
        expect(url).toBe('https://127.0.0.1:9/ws/2/a?fmt=json');
        return reply();
      }),
    );
    vi.useFakeTimers();
    await Promise.all([expect(client.get('a', {})).rejects.toThrow(message), vi.runAllTimersAsync()]);
  });

  it('keeps search syntax out of a search, and follows searchlimit', async () => {
    const { session, services } = await setUp({ musicbrainz: 'searchlimit: 1' });
    const search = { artist: 'AC/DC OR *', album: 'Harbour "x" &limit=9 a:b\\', various: false, items: [{}] };
    expect(await session.plugins.importing.sources[0]!.searchAlbums!(search)).toHaveLength(1);
    expect(Object.fromEntries(services.requests[0]!.searchParams)).toEqual({
      query: String.raw`release:(harbour \"x\" \&limit=9 a\:b\\) artist:(ac\/dc or \*) tracks:(1)`,
      limit: '1',
      fmt: 'json',
    });
  });

  it('pages through the recordings of a very large release', async () => {
    const { session, services } = await setUp();
    services.releases = [
      release(
        7,
        'Vane',
        'All',
        Array.from({ length: 520 }, (_, i) => `Take ${i}`),
      ),
    ];
    const info = await session.plugins.importing.sources[0]!.albumForId!(mbid(7));
    expect(info!.tracks.filter(({ remixers }) => remixers)).toHaveLength(520);
    expect(services.requests).toHaveLength(7);
  });

  it("lists an artist's albums", async () => {
    const { session } = await setUp();
    const albums = await session.plugins.importing.sources[0]!.albumsOfArtist!(mbid(900));
    expect(albums.at(-1)).toEqual({ releasegroup_id: mbid(503), album: 'Windfall', albumtype: 'album' });
  });
});

describe('mbsync', () => {
  it('shows, writes and moves what has changed', async () => {
    const { session, services, importAll, tagsOf, shown } = await setUp({
      incoming: await windfall(),
      music: await harbour(),
      builtIn: 'musicbrainz mbsync',
    });
    await importAll();
    expect((await command(session, 'mbsync')).out).toBe('');
    services.releases = [release(3, 'Paper Orchard', 'Windfall', ['Perry', 'Ladders'])];
    const pretended = await command(session, 'mbsync -p');
    expect(pretended.lines).toEqual(['Paper Orchard - Windfall - Cider', '  title: Cider -> Perry']);
    expect(pretended.error).toContain('Harbour Lights is skipped: it has no mb_albumid');
    expect(shown('$title', 'windfall')[0]).toBe('Cider');
    await command(session, 'mbsync');
    expect((await tagsOf('Paper Orchard/Windfall/01 Perry.mp3')).title).toBe('Perry');
    services.offline = true;
    expect(await command(session, 'mbsync')).toMatchObject({
      status: 1,
      error: expect.stringContaining('cannot be reached'),
    });
  });
});

describe('fetchart', () => {
  it('gives albums of the library their covers, as one undoable change', async () => {
    const music = { ...(await harbour('a', { mb_albumid: mbid(1) })), ...(await windfall('b')) };
    const { session, services, files } = await setUp({ music, builtIn: 'fetchart' });
    services.offline = true;
    expect(await command(session, 'fetchart harbour')).toMatchObject({ status: 1, out: '' });
    services.offline = false;
    services.covers.set(mbid(1), coverImage(1));
    expect((await command(session, 'fetchart')).lines).toEqual([
      'Glass Herons - Harbour Lights: found album art',
      'Paper Orchard - Windfall: no art found',
    ]);
    expect((await contents(files))['a/cover.png']).toEqual(coverImage(1));
    expect((await command(session, 'fetchart harbour')).out).toContain('has album art');
    await session.changes.undo();
    expect(await pathsIn(files)).toEqual(Object.keys(music));
  });

  it('upgrades http, and tries a thumbnail where the original cannot be read', async () => {
    const asked: string[] = [];
    const listing = {
      images: [
        {
          front: true,
          image: 'http://127.0.0.1/full',
          thumbnails: { 1200: 'file:///x', 500: 'http://127.0.0.1/page', 250: 'http://127.0.0.1/250' },
        },
      ],
    };
    const reply = async (url: string) => {
      asked.push(url);
      if (url.endsWith('full')) throw new TypeError('Failed to fetch');
      return url.endsWith('250') ? new Response(coverImage().slice()) : Response.json(listing);
    };
    const cover = await fetchFront(
      { request: reply, imageType },
      { coverart_url: 'https://127.0.0.1', maxwidth: 0 },
      'release',
      mbid(1),
    );
    expect(cover?.extension).toBe('.png');
    expect(asked.slice(1)).toEqual(['full', 'page', '250'].map((name) => `https://127.0.0.1/${name}`));
  });
});
