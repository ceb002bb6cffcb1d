// Ways of writing a plugin that the first release allowed, though its docs did not show them.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { httpMembers } from '../../src/plugins/runtime/members/http.js';
import { createHttpClient } from '../../src/net/client.js';
import { command } from '../support/command.js';
import { contextIn, warningsOf } from './support.js';

const tracks = [{ title: 'One', path: 'a.mp3' }];

test('a plugin notes things on what it is handed, and wraps its methods', async () => {
  const { session } = await contextIn({ tracks }, (context) => {
    const { asciify, library } = context;
    Object.assign(context, { asciify: (text: string) => `${asciify(text)}!`, state: {} });
    Object.assign(context.regex('a'), { label: 'a' });
    context.add.command({
      name: 'rank',
      help: '',
      async run(call) {
        const print = call.console.print.bind(call.console);
        call.console.print = (line) => print(`> ${line}`);
        await call.console.progress('Ranking', async (watch) => Object.assign(watch, { force: true }));
        const [first] = library.items().map((item, rank) => Object.assign(item, { rank }));
        Object.assign(call, { first }).console.print(context.asciify(`é ${first!.rank} ${first!.path}`));
      },
    });
  });
  expect(warningsOf(session)).toEqual([]);
  expect((await command(session, 'rank')).lines).toEqual(['> e 0 a.mp3!']);
});

test('a plugin fills in its config, which stays its own', async () => {
  const { session, context } = await contextIn({ config: 'mine: { list: [b, a] }' });
  const section = context.config.sections.mine as { list: string[]; extra?: number };
  section.list.sort();
  section.extra ??= 1;
  expect(context.options({ list: [], extra: 0 })).toEqual({ list: ['a', 'b'], extra: 1 });
  expect(session.config.sections.mine).toEqual({ list: ['b', 'a'] });
});

test('a plan is an instance of a class', async () => {
  const { changes, library } = (await contextIn({ tracks })).context;
  class Rating {
    steps = [{ kind: 'rows' as const, rows: [library.editing('item', 1, { stars: 5 })!] }];
    notes = [];
    get label() {
      return 'Rate';
    }
  }
  expect((await changes.apply(new Rating())).batch?.label).toBe('Rate');
});

test('a write step holds text', async () => {
  const { changes, files } = (await contextIn()).context;
  await changes.apply({ label: 'List', steps: [{ kind: 'write', path: 'a.m3u', data: 'é.mp3' as never }], notes: [] });
  expect(await (await files.open('a.m3u')).text()).toBe('é.mp3');
});

test('fetch is given a Request', async () => {
  const server = createServer(({ method, headers }, response) => {
    void text(response.req).then((body) => response.end(`${method} ${String(headers['x-key'])} ${body}`));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  const http = createHttpClient({ name: 'node', fetch: (url, init) => fetch(url, init) });
  const members = httpMembers({ plugin: 'mine', operations: { http }, into: {} } as never);
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const request = new Request(url, { method: 'POST', body: 'abc', headers: { 'X-Key': 'k' } });
  expect(await (await members.fetch(request as never)).text()).toBe('POST k abc');
});
