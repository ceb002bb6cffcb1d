import { about, ChardError, labelled, msg } from '../../api/index.js';
import type { Checked, CommandConsole, Job, Note, PluginContext, PluginManifest } from '../../api/index.js';
import { readCommands } from './commands.js';
import { checkImports, readAction } from './importing.js';

export const manifest: PluginManifest = {
  name: 'badfiles',
  version: '1.0.0',
  authors: ['The Chard authors'],
  description: 'Decodes files to find those that are missing, cut short or damaged.',
  category: 'library',
};

const label = msg('checking-audio', 'Checking for damage');

function print(console: CommandConsole, path: string, { faults, problem }: Checked, verbose: boolean): void {
  if (problem) return console.print(`${console.paint('text_error', path)}: ${problem.message}`);
  if (faults.length === 0) return void (verbose && console.print(`${console.paint('text_success', path)}: ok`));
  const exit = faults[0]!.reason.code === 'checker-status' ? faults[0] : undefined;
  const heading = exit?.reason.message ?? `checker found ${faults.length} errors or warnings`;
  const color = faults.some(({ level }) => level === 'error') ? 'text_error' : 'text_warning';
  console.print(`${console.paint(color, path)}: ${heading}`);
  for (const fault of faults) if (fault !== exit) console.print(`  ${fault.reason.message}`);
}

function readThreads(text: string | undefined): number | undefined {
  if (text === undefined || /^[1-9]\d*$/.test(text)) return text === undefined ? undefined : Number(text);
  throw new ChardError(msg('bad-threads', '--threads takes a whole number from 1 up, not {text}', { text }));
}

export function setup(context: PluginContext): void {
  const options = context.options({
    commands: {} as Record<string, unknown>,
    check_on_import: false,
    import_action_on_warning: 'ask',
    import_action_on_error: 'ask',
  });
  const checker = readCommands(context, options.commands);
  const warning = readAction('import_action_on_warning', options.import_action_on_warning);
  const error = readAction('import_action_on_error', options.import_action_on_error);
  if (options.check_on_import) checkImports(context, checker, { warning, error });

  async function check(
    job: Job,
    ids: ArrayLike<number>,
    how: { onlyNew?: boolean; threads?: number; onChecked(track: Checked): void },
  ) {
    const counts = { total: 0, damaged: 0, doubtful: 0, unchecked: 0 };
    await context.audio.checkDamage(job, ids, {
      ...how,
      checker: (path) => checker.check(context.files, path, job.signal),
      onChecked(track) {
        counts.total++;
        if (!track.faults) counts.unchecked++;
        else if (track.faults.some(({ level }) => level === 'error')) counts.damaged++;
        else if (track.faults.length > 0) counts.doubtful++;
        how.onChecked(track);
      },
    });
    const { total, damaged, doubtful, unchecked } = counts;
    const summary = msg(
      'damage-summary',
      '{damaged, plural, =0 {No damage found in} one {Damage found in # of} other {Damage found in # of}} {total, plural, one {# track} other {# tracks}}.{doubtful, plural, =0 {} one { # has a warning.} other { # have warnings.}}{unchecked, plural, =0 {} other { # more could not be checked.}}',
      { damaged, doubtful, unchecked, total: total - unchecked },
    );
    return { ...counts, summary };
  }

  context.add.command({
    name: 'bad',
    help: 'check for corrupt or missing files',
    usage: '[QUERY]',
    options: [
      { name: 'verbose', short: 'v', help: 'list the sound files too' },
      { name: 'new', short: 'n', help: 'decode only files that are new or changed since they were last checked' },
      { name: 'threads', short: 't', value: 'N', help: 'check at most N files at once' },
    ],
    async run({ console, options: given, query, signal }) {
      const how = {
        onlyNew: given.flag('new'),
        threads: readThreads(given.value('threads')),
        onChecked(track: Checked) {
          const path = String(context.library.item(track.id)?.get('path') ?? track.path);
          print(console, path, track, given.flag('verbose') ?? false);
        },
      };
      const ids = context.library.ids('item', query);
      if (ids.length === 0) return console.note('No matching items found.');
      const { result, cancelled } = await context.job(label, (job) => check(job, ids, how), { signal });
      if (cancelled) console.note('Stopped. The next run goes on from here.');
      else if (result && result.damaged + result.unchecked > 0) console.fail(result.summary.message);
    },
  });

  context.add.action({
    name: 'check',
    kind: 'item',
    label: msg('check-for-damage', 'Check for damage'),
    hint: msg('check-for-damage', 'Decodes each file to its end. Overview lists those that are damaged.'),
    async run(ids, job) {
      const notes: Note[] = [];
      const { summary } = await check(job, ids, {
        onChecked({ path, faults, problem }) {
          const reason = problem ?? faults[0]?.reason;
          if (reason) notes.push({ ...about(path, reason), level: 'warning', path });
        },
      });
      if (notes.length > 0) await job.apply({ ...labelled(label), steps: [], notes });
      return summary;
    },
  });
}
