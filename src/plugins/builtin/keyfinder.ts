import { msg } from '../api/index.js';
import type { PluginContext, PluginManifest } from '../api/index.js';
import { analysisOf, fill, fillAndPrint, type HeardField } from './shared/heard-field.js';

export const manifest: PluginManifest = {
  name: 'keyfinder',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Listens for the musical key of each track, and stores it as initial_key.',
  category: 'metadata',
};

const KEY: HeardField = {
  field: 'initial_key',
  wanted: { key: {} },
  valueOf: ({ key }) => key,
  label: msg('find-key', 'Find the key'),
};

export function setup(context: PluginContext): void {
  // `bin` names the program that beets runs. Chard listens for itself.
  const { auto, overwrite: force } = context.options({ auto: true, overwrite: false, bin: 'KeyFinder' });

  if (auto) context.audio.onImport(analysisOf(KEY, { force }));

  context.add.command({
    name: 'keyfinder',
    help: 'find the musical key of tracks',
    usage: '[QUERY]',
    options: [{ name: 'force', short: 'f', help: 'also for tracks that have a key' }],
    run: (call) => fillAndPrint(context, call, KEY, { force: call.options.flag('force') ?? force }),
  });

  context.add.action({
    name: 'key',
    kind: 'item',
    label: KEY.label,
    hint: msg('find-key-hint', 'Fills in the musical key, such as F#m, where it is missing.'),
    run: (ids, job) => fill(context, job, KEY, ids, { force }),
  });
}
