import { msg } from '../i18n/message.js';
import { Dismissed } from '../operations/refresh/dismissed.js';
import type { ScanReport } from '../operations/refresh/report.js';
import { scanFolder } from '../operations/refresh/scan.js';
import { counted } from '../util/amounts.js';
import { withPath } from '../util/errors.js';
import { FORCE, printAbsences, printWarnings } from './shared/absences.js';
import { UsageError } from './shell/arguments.js';
import type { Command, CommandCall } from './types.js';

const PATHS_SHOWN = 10;

export const scanCommand: Command = {
  name: 'scan',
  help: 'bring the library in line with the music folder, and change no file',
  options: [
    { name: 'include-removed', short: 'r', help: 'add the files again whose tracks were removed from the library' },
    { name: 'list', short: 'l', help: `name every file that is left out or unseen, and not just ${PATHS_SHOWN}` },
    FORCE,
  ],
  async run(call) {
    const { session, console, options, args } = call;
    if (args.length > 0) {
      throw new UsageError(
        msg('scan-takes-nothing', 'scan reads the whole music folder. "update" takes a query, and "import" a folder.'),
      );
    }
    if (options.flag('include-removed')) new Dismissed(session.library).forget();
    const isFirst = session.library.count('item') === 0;
    const report = await console.progress(msg('scanning', 'Scanning'), (watch) =>
      scanFolder(session, { ...watch, force: options.flag('force') }),
    );
    const counts = (['added', 'changed', 'moved', 'removed'] as const).map((kind) => `${report[kind]} ${kind}`);
    console.print(`Scan ${report.cancelled ? 'stopped' : 'finished'}: ${counts.join(', ')}.`);
    printLeftOut(call, report);
    if (report.cancelled) console.note('What was read is kept, and the next scan reads the rest.');
    printWarnings(call, report.warnings);
    printAbsences(call, report.absent, 'scan');
    if (isFirst && report.added > 0 && !report.cancelled) await (await import('./tidy/hint.js')).pointToTidy(call);
  },
};

function printLeftOut({ console, options }: CommandCall, report: ScanReport): void {
  const { unseen, dismissed, linked, ignored, problems, videos, absent } = report;
  const most = options.flag('list') ? Infinity : PATHS_SHOWN;
  function list(paths: readonly string[], heading: string): void {
    if (paths.length === 0) return;
    console.print(heading);
    for (const path of paths.slice(0, most)) console.print(`  ${path}`);
    if (paths.length > most) console.print(`  and ${paths.length - most} more, which "scan --list" names`);
  }
  const advice = absent.length > 0 ? '' : '. "update" drops those that are gone';
  list(unseen, `Kept ${counted(unseen.length, 'track')} with no file in sight${advice}:`);
  list(
    dismissed,
    `Left out ${counted(dismissed.length, 'file')} removed from the library. "scan --include-removed" adds such files:`,
  );
  list(linked, `Left out ${counted(linked.length, 'second name')} that links give to files in the music folder:`);
  list(videos, `Left out ${counted(videos.length, 'video')}:`);
  list(ignored, `Left out ${counted(ignored.length, 'folder')}, by "ignore" or "ignore_hidden" in the config:`);
  if (problems.length > 0) console.print(`Could not read ${problems.length} of the files and folders.`);
  for (const problem of problems) console.fail(withPath(problem));
}
