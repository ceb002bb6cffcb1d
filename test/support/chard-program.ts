import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { audioBytes } from './audio.js';

/** The built program: `npm run build:lib` comes before these tests. */
export const PROGRAM = fileURLToPath(new URL('../../dist/lib/cli.js', import.meta.url));

/** A temporary home folder in which `chard` runs as a process of its own. */
export class Home {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'chard-home-')));
  readonly env: NodeJS.ProcessEnv = { PATH: process.env.PATH, HOME: this.root, TZ: 'UTC', LANG: 'C.UTF-8' };

  constructor(config?: string) {
    onTestFinished(() => rmSync(this.root, { recursive: true, force: true }));
    if (config !== undefined) this.configure(config);
  }

  path(file: string): string {
    return join(this.root, file);
  }

  write(file: string, data: string | Uint8Array): void {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), data);
  }

  configure(config: string): void {
    this.write('.config/chard/config.yaml', config);
  }

  async addAlbum(folder: string, album: string, titles: string[], tags = {}, format: 'mp3' | 'flac' = 'mp3') {
    for (const [n, title] of titles.entries()) {
      const all = { artist: 'Ana', albumartist: 'Ana', album, title, track: n + 1, ...tags };
      this.write(`${folder}/${n + 1}.${format}`, await audioBytes(format, all));
    }
  }

  /** Each file with its bytes, and each folder. */
  tree(folder: string): Record<string, string> {
    const entries = readdirSync(this.path(folder), { recursive: true, withFileTypes: true });
    return Object.fromEntries(
      entries.map((entry) => {
        const path = join(entry.parentPath, entry.name);
        return [relative(this.path(folder), path), entry.isFile() ? readFileSync(path, 'base64') : 'folder'];
      }),
    );
  }

  exec(program: string, args: string[], { input = '', env = {} } = {}) {
    const options = { cwd: this.root, env: { ...this.env, ...env }, input, encoding: 'utf8' } as const;
    const { status, signal, stdout, stderr } = spawnSync(program, args, options);
    return { status, signal, out: stdout, error: stderr, lines: stdout.split('\n').slice(0, -1) };
  }

  chard(...args: string[]) {
    return this.exec(process.execPath, [PROGRAM, ...args]);
  }

  /** Kills `chard` with SIGKILL just after its `count`th rename: each file move and each durable save is one. */
  chardKilledAt(count: number, ...args: string[]) {
    this.write(
      'kill.cjs',
      `const fs = require('node:fs'), rename = fs.renameSync;
       let left = ${count};
       fs.renameSync = (...args) => { rename(...args); if (--left === 0) process.kill(process.pid, 'SIGKILL'); };
       require('node:module').syncBuiltinESMExports();`,
    );
    return this.exec(process.execPath, ['--require', './kill.cjs', PROGRAM, ...args]);
  }

  /** Starts `chard`, and resolves when it has printed `awaited`. */
  async start(awaited: string, ...args: string[]) {
    const child = spawn(process.execPath, [PROGRAM, ...args], { cwd: this.root, env: this.env });
    onTestFinished(() => void child.kill('SIGKILL'));
    const printed = { out: '', error: '' };
    const ended = new Promise<number | null>((resolve) => child.on('close', resolve));
    child.stderr.on('data', (data) => (printed.error += data));
    await new Promise<void>((resolve, reject) => {
      child.stdout.on('data', (data) => (printed.out += data).includes(awaited) && resolve());
      void ended.then(() => reject(new Error(`chard ended early: ${printed.error}`)));
    });
    return { child, printed, ended };
  }
}
