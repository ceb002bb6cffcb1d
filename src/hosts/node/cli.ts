#!/usr/bin/env node
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { LOOPBACK, serveApp } from './serve.js';

const { values } = parseArgs({ allowPositionals: true, options: { port: { type: 'string', default: '8337' } } });
const server = await serveApp(fileURLToPath(new URL('../app', import.meta.url)), Number(values.port));
console.log(`Chard is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
