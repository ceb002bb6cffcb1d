import { msg } from '../../api/index.js';
import type { ConvertSettings } from '../../api/convert.js';
import type { PluginContext } from '../../api/index.js';
import { announce } from './events.js';

/** `auto`: the library gets the converted file in place of the original. */
export function convertOnImport(context: PluginContext, settings: ConvertSettings): void {
  context.add.importStage({
    // Early, so that later stages and the path formats see the new format.
    early: true,
    run: async (task) => (await context.convert.load()).convertIncoming(task, settings),
  });
  context.on('import_task_files', async ({ task, items, batch }) => {
    const endings = new Set(task.tracks.flatMap(({ conversion }) => conversion?.extension.toLowerCase() ?? []));
    const converted = items.filter(({ path }) => [...endings].some((ending) => path.endsWith(ending)));
    if (converted.length === 0) return;
    await context.changes.apply(await (await context.convert.load()).planStreams(converted), { batch });
  });
}

/** `auto_keep`: the library gets the original, and `dest` a converted copy. */
export function keepOnImport(context: PluginContext, given: ConvertSettings): void {
  if (!given.dest)
    return context.log.warning(msg('auto-keep-needs-dest', 'auto_keep does nothing until dest names a folder.'));
  const settings = { ...given, keep_new: false, playlist: '' };
  let due: { ids: number[]; batch?: number } | undefined;

  async function convertDue(): Promise<void> {
    if (!due) return;
    const { ids, batch } = due;
    due = undefined;
    const converting = await context.convert.load();
    const order = { ids, settings, folder: converting.folderAt(settings.dest) };
    const { problems, warnings } = await converting.convert(order, { batch, onMade: announce(context) });
    for (const warning of warnings) context.log.warning(warning);
    for (const problem of problems) context.log.error(problem);
  }

  context.on('import_task_files', ({ items, batch }) => void (due = { ids: items.map(({ id }) => id), batch }));
  // These come next, when other plugins have given the tracks their tags and covers.
  context.on('album_imported', convertDue);
  context.on('item_imported', convertDue);
}
