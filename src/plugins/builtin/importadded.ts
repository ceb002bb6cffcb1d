import { msg } from '../api/index.js';
import type { PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'importadded',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Dates imported music by when its files were last changed, not by the import.',
  category: 'import',
};

export function setup(context: PluginContext): void {
  const options = context.options({ preserve_mtimes: false, preserve_write_mtimes: false });
  for (const [name, isOn] of Object.entries(options)) {
    if (!isOn) continue;
    context.log.warning(
      msg('mtimes-not-set', '{name} has no effect: Chard does not set the times of files.', { name }),
    );
  }

  context.add.importStage({
    run(task) {
      // Music that is imported again keeps the date that it has.
      const fresh = task.tracks.filter(({ itemId }) => itemId === undefined);
      for (const { values, version } of fresh) values.added = version.mtime / 1000;
      if (task.kind === 'album' && fresh.length === task.tracks.length) {
        task.album.added = Math.min(...fresh.map(({ version }) => version.mtime / 1000));
      }
    },
  });
}
