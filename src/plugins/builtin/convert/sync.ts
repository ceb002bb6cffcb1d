import { ChardError, msg } from '../../api/index.js';
import type { Converting, ConvertOrder } from '../../api/convert.js';
import type { CommandCall, PluginContext } from '../../api/index.js';
import { report } from './report.js';

/** `convert --sync`: the app's Copy to a device. */
export async function sync(
  context: PluginContext,
  converting: Converting,
  order: ConvertOrder,
  call: CommandCall,
): Promise<void> {
  const { console, options, signal } = call;
  const { settings, folder } = order;
  if (['keep-new', 'link', 'hardlink'].some((name) => options.flag(name)))
    throw new ChardError(msg('sync-copies', '--sync makes copies, so it goes with none of -k, -l and -H.'));
  const plan = await console.progress(msg('comparing-device', 'Comparing with the device'), (watch) =>
    converting.planDevice(order, watch),
  );
  const { lines, counts, kept, problems, seemsAway } = plan;
  for (const { action, path, replaces } of lines) console.print(`${action}${replaces ? ' again' : ''}: ${path}`);
  const away = msg(
    'device-seems-away',
    '"{path}" is empty, though music was copied to it before. If the device is plugged in and was wiped, put any file there.',
    { path: folder },
  );
  report(context, console, { problems: [], warnings: [...kept, ...(settings.pretend ? problems : [])] });
  console.note(
    `${counts.convert} to convert, ${counts.copy} to copy, ${counts.remove} to remove, ${counts.unchanged} up to date.`,
  );
  if (seemsAway) throw new ChardError(away);
  if (settings.pretend) return;
  if (lines.length > 0 && !options.flag('yes') && !(await console.confirm('Copy to the device?', counts.remove === 0)))
    return;

  const outcome = await plan.run(signal);
  report(context, console, outcome);
  if (!settings.quiet && lines.length > 0) console.note(`${outcome.summary.message}.`);
  if (outcome.cancelled) console.note('Stopped part of the way. The same command does the rest.');
}
