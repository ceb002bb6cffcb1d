import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { promisify } from 'node:util';
import PQueue from 'p-queue';

/** The left column of the rows below a heading of a help text. */
const rowsOf = (help, heading) =>
  (help.split(`${heading}:\n`)[1] ?? '')
    .split('\n\n')[0]
    .split('\n')
    .filter(Boolean)
    .map((row) => row.trim().split(/ {2,}/)[0]);

const flagsOf = (help) =>
  rowsOf(help, 'Options').flatMap((row) => {
    const [, short, long, value] = /^(?:(-\S), )?(--\S+)( .+)?$/.exec(row);
    return [short, long].filter(Boolean).map((flag) => (value ? `${flag} VALUE` : flag));
  });

/** The built-in plugins, and every command and flag, as the built program's help has them with all plugins on. */
export async function commandSurface(checkout) {
  const folder = join(checkout, 'src/plugins/builtin');
  const plugins = readdirSync(folder)
    .filter((name) => name.endsWith('.ts') || existsSync(join(folder, name, 'index.ts')))
    .map((name) => parse(name).name);
  const home = mkdtempSync(join(tmpdir(), 'chard-surface-'));
  const help = async (...words) => {
    const program = [join(checkout, 'dist/lib/cli.js'), 'help', ...words];
    return (await promisify(execFile)(process.execPath, program, { env: { HOME: home, CHARDDIR: home } })).stdout;
  };
  try {
    writeFileSync(join(home, 'config.yaml'), `plugins: [${plugins.join(', ')}]\n`);
    const overview = await help();
    const commands = rowsOf(overview, 'Commands').map((row) => async () => {
      const [name, ...aliases] = row.split(/[ (),]+/).filter(Boolean);
      const details = [...aliases.map((alias) => `alias ${alias}`), ...flagsOf(await help(name))];
      return [`chard ${name}`, ...details.map((detail) => `chard ${name} ${detail}`)];
    });
    return [
      ...plugins.map((name) => `plugin ${name}`),
      ...flagsOf(overview).map((flag) => `chard ${flag}`),
      ...(await new PQueue({ concurrency: 2 }).addAll(commands)).flat(),
    ];
  } finally {
    rmSync(home, { recursive: true });
  }
}
