import type { PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'fromfilename',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Guesses missing tags from the names of files and folders during an import.',
  category: 'import',
};

export function setup(context: PluginContext): void {
  context.on('import_task_start', async ({ task: { tracks, kind } }) => {
    const found = await context.albums.fromNames(tracks);
    // Files that all have titles were tagged on purpose.
    if (tracks.every(({ values }, n) => values.title && !found[n]!.title)) return;
    tracks.forEach(({ values }, n) => {
      const { album, ...others } = found[n]!;
      Object.assign(values, context.albums.guess(values, album && kind === 'album' ? { ...others, album } : others));
    });
  });
}
