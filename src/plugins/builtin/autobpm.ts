import { msg } from '../api/index.js';
import type { PluginContext, PluginManifest } from '../api/index.js';
import { analysisOf, fill, fillAndPrint, type HeardField } from './shared/heard-field.js';

export const manifest: PluginManifest = {
  name: 'autobpm',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Listens for the tempo of each track, and stores it as bpm.',
  category: 'metadata',
};

const TEMPO: HeardField = {
  field: 'bpm',
  wanted: { tempo: {} },
  valueOf: ({ tempo }) => tempo && Math.round(tempo),
  label: msg('find-tempo', 'Find the tempo'),
};

export function setup(context: PluginContext): void {
  // `overwrite` is the former name of `force`. `beat_track_kwargs` is for librosa, and means nothing here.
  const options = context.options({ auto: true, force: false, overwrite: false, quiet: false, beat_track_kwargs: {} });
  const force = options.force || options.overwrite;

  if (options.auto) context.audio.onImport(analysisOf(TEMPO, { force }));

  context.add.command({
    name: 'autobpm',
    help: 'find the tempo of tracks',
    usage: '[QUERY]',
    options: [
      { name: 'force', short: 'f', help: 'also for tracks that have a tempo' },
      { name: 'quiet', short: 'q', help: 'print only problems' },
    ],
    run: (call) =>
      fillAndPrint(context, call, TEMPO, {
        force: call.options.flag('force') ?? force,
        quiet: call.options.flag('quiet') ?? options.quiet,
      }),
  });

  context.add.action({
    name: 'tempo',
    kind: 'item',
    label: TEMPO.label,
    hint: msg('find-tempo-hint', 'Fills in the beats a minute where they are missing.'),
    run: (ids, job) => fill(context, job, TEMPO, ids, { force }),
  });
}
