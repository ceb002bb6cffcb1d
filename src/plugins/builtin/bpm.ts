import { ChardError, msg, tappedTempo } from '../api/index.js';
import type { CommandConsole, PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'bpm',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Takes the tempo of a track from your taps on Enter.',
  category: 'metadata',
};

/** Faster taps came from a pipe or a held key. */
const FASTEST = 1000;

/** The time of each Enter, until there are `most` or something else is typed. */
async function taps(console: CommandConsole, most: number): Promise<number[]> {
  const times: number[] = [];
  while (times.length < most && (await console.ask('')).trim() === '') times.push(performance.now());
  return times;
}

export function setup(context: PluginContext): void {
  const { changes, config, format, library } = context;
  const { max_strokes: strokes, overwrite } = context.options({ max_strokes: 3, overwrite: true });

  context.add.command({
    name: 'bpm',
    help: 'tap the tempo of one track',
    usage: 'QUERY',
    async run({ apply, console, query }) {
      const ids = library.ids('item', query);
      const track = ids.length === 1 ? library.item(ids[0]!) : undefined;
      if (!track) {
        throw new ChardError(
          msg(
            'tap-one-track',
            'A tempo is tapped for one track, and {count, plural, =0 {none matches} other {# match}}.',
            {
              count: ids.length,
            },
          ),
        );
      }
      const name = format.model(track);
      if (track.get('bpm') && !overwrite) return console.print(`${name} has a tempo already: ${track.format('$bpm')}`);
      const most = Math.max(strokes, 2);
      console.print(`Press Enter on ${most} beats of ${name}. Type anything else to stop sooner.`);
      const bpm = tappedTempo(await taps(console, most));
      if (!bpm || bpm > FASTEST) throw new ChardError(msg('no-taps', 'That was no tempo. Tap at least two beats.'));
      const edit = library.editing('item', track.id, { bpm });
      await apply(await changes.planEdit([edit], { write: config.import.write, move: false }));
      console.print(`${name}: ${bpm}`);
    },
  });
}
