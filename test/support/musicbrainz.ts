import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Recording, Release, Track } from '../../src/plugins/builtin/musicbrainz/replies.js';

// Made-up music, in the shape of MusicBrainz's replies.

export const mbid = (number: number): string => `00000000-0000-4000-8000-${String(number).padStart(12, '0')}`;

export const credit = (name: string, number = 900) => [
  { name, joinphrase: '', artist: { id: mbid(number), name, 'sort-name': name } },
];

export function track(number: number, position: number, title: string, recording: Recording = {}): Track {
  return {
    id: mbid(number * 10_000 + position),
    title,
    position,
    number: `${position}`,
    // As long as the audio fixtures.
    length: 1000,
    recording: { id: mbid(number * 10_000 + 5000 + position), title, length: 1000, ...recording },
  };
}

export function release(number: number, artist: string, title: string, titles: string[], more: Release = {}): Release {
  const tracks = titles.map((name, i) => track(number, i + 1, name, { 'artist-credit': credit(artist) }));
  return {
    id: mbid(number),
    title,
    status: 'Official',
    date: '2011-04-05',
    country: 'GB',
    'artist-credit': credit(artist),
    'release-group': { id: mbid(number + 500), title, 'primary-type': 'Album', 'first-release-date': '2009' },
    'label-info': [{ 'catalog-number': `TIDE-${number}`, label: { name: 'Tidewrack' } }],
    media: [{ position: 1, format: 'CD', 'track-count': tracks.length, tracks }],
    ...more,
  };
}

export const HARBOUR = release(1, 'Glass Herons', 'Harbour Lights', ['Low Tide', 'Salt & Rope', 'Night Ferry']);
export const HARBOUR_DELUXE = release(
  2,
  'Glass Herons',
  'Harbour Lights',
  ['Low Tide', 'Salt & Rope', 'Night Ferry', 'Foghorn'],
  {
    date: '2019',
    country: 'JP',
    disambiguation: 'deluxe edition',
  },
);
export const ORCHARD = release(3, 'Paper Orchard', 'Windfall', ['Cider', 'Ladders']);

/** Stands in for MusicBrainz and the Cover Art Archive. A search finds what shares a word with its title. */
export class FakeServices {
  readonly requests: URL[] = [];
  /** By release id. */
  readonly covers = new Map<string, Uint8Array>();
  /** Statuses for the next requests. */
  readonly failures: number[] = [];
  offline = false;

  constructor(public releases: Release[] = [HARBOUR, HARBOUR_DELUXE, ORCHARD]) {}

  /** Config that points both plugins at `origin`, so that no default host is ever asked. */
  static config(origin = 'http://127.0.0.1:9', musicbrainz = ''): string {
    return `musicbrainz: {host: "${new URL(origin).host}", ratelimit: 1000, ${musicbrainz}}\nfetchart: {coverart_url: "${origin}/art"}\n`;
  }

  fetch = async (address: string): Promise<Response> => {
    const url = new URL(address);
    if (url.hostname !== '127.0.0.1') throw new Error(`A test asked ${url.host}`);
    this.requests.push(url);
    if (this.offline) throw new TypeError('Failed to fetch');
    const status = this.failures.shift();
    const reply = status ? undefined : this.reply(url);
    if (!reply) return new Response('{}', { status: status ?? 404 });
    return reply instanceof Uint8Array ? new Response(reply.slice()) : Response.json(reply);
  };

  /** The same over HTTP, on a free loopback port. */
  async listen(): Promise<{ origin: string; stop(): Promise<void> }> {
    const server = createServer(async (request, response) => {
      const reply = await this.fetch(`http://${request.headers.host}${request.url}`).catch(() => undefined);
      if (!reply) return void request.socket.destroy();
      response
        .writeHead(reply.status, { 'Access-Control-Allow-Origin': '*' })
        .end(Buffer.from(await reply.arrayBuffer()));
    });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    return {
      origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
      stop: () => new Promise((resolve) => (server.close(() => resolve()), server.closeAllConnections())),
    };
  }

  private reply({ pathname, searchParams, origin }: URL): object | undefined {
    const [, service, ...rest] = pathname.split('/');
    if (service === 'art') {
      const [, id = '', image] = rest;
      const cover = this.covers.get(id);
      return image ? cover : cover && { images: [{ front: true, image: `${origin}/art/release/${id}/1.png` }] };
    }
    const [, kind = '', id] = rest;
    const recordingsOf = (releases: Release[]) =>
      releases.flatMap(({ media }) => media ?? []).flatMap(({ tracks }) => tracks!.map(({ recording }) => recording!));
    if (kind === 'release-group') return { 'release-groups': this.releases.map((each) => each['release-group']) };
    const all: (Release | Recording)[] = kind === 'release' ? this.releases : recordingsOf(this.releases);
    if (id) return all.find((each) => each.id === id);
    if (searchParams.has('release')) {
      const linked = recordingsOf(this.releases.filter((each) => each.id === searchParams.get('release')));
      const offset = Number(searchParams.get('offset'));
      const relations = [{ type: 'remixer', artist: { name: 'Night Shift' } }];
      const page = linked.slice(offset, offset + Number(searchParams.get('limit')));
      return { 'recording-count': linked.length, recordings: page.map((each) => ({ ...each, relations })) };
    }
    const words = new RegExp(`${kind}:\\((.*?)\\)`).exec(searchParams.get('query') ?? '')?.[1]?.split(' ') ?? [];
    return {
      [`${kind}s`]: all.filter(({ title }) => words.some((word) => title?.toLowerCase().split(' ').includes(word))),
    };
  }
}
