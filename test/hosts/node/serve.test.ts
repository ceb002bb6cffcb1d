import { get } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { serveApp } from '../../../src/hosts/node/serve.js';
import { Home } from '../../support/chard-program.js';

it('serves the app folder on loopback, and nothing beside it', async () => {
  const home = new Home();
  await expect(serveApp(home.path('app'), 0)).rejects.toThrow('not built');
  for (const file of ['app/index.html', 'app/engine.wasm', 'app-notes.txt']) home.write(file, file);
  const server = await serveApp(home.path('app'), 0);
  onTestFinished(() => void server.close());
  const { address, port } = server.address() as AddressInfo;
  const answer = (path: string) =>
    new Promise((resolve) =>
      get({ host: address, port, path, agent: false }, (reply) =>
        resolve([reply.resume().statusCode, reply.headers['content-type']]),
      ),
    );

  expect(address).toBe('127.0.0.1');
  expect(await answer('/?q=a')).toEqual([200, 'text/html; charset=utf-8']);
  expect(await answer('/engine.wasm')).toEqual([200, 'application/wasm']);
  for (const path of ['/absent.js', '/../app-notes.txt', '/%2e%2e%2fapp-notes.txt', '/%', '/%00']) {
    expect(await answer(path), path).toEqual([404, 'text/plain; charset=utf-8']);
  }
  await expect(serveApp(home.path('app'), port)).rejects.toThrow('in use');
});
