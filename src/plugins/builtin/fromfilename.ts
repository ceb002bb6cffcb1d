import type { ImportTrack, PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'fromfilename',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Guesses missing titles, artists and track numbers from file names during an import.',
  category: 'import',
};

interface Guess {
  track?: number;
  /** The parts between dashes, without the number. */
  parts: string[];
}

function guess(path: string): Guess {
  const stem = path.replace(/^.*\//, '').replace(/\.[^.]+$/, '');
  const name = stem.includes(' ') ? stem : stem.replaceAll('_', ' ');
  const leading = /^(?:track\s*)?(\d{1,3})(?:[\s.)_-]+|$)/i.exec(name);
  const rest = name.slice(leading?.[0].length ?? 0);
  const by = /^(.+) by (.+)$/.exec(rest);
  // "Jay-Z - Encore" splits at its spaced dash alone.
  const dashed = rest.split(/\s[-–]\s/.test(rest) ? /\s+[-–]\s+/ : '-').map((part) => part.trim());
  const parts = dashed.filter(Boolean);
  if (leading) return { track: Number(leading[1]), parts };
  if (by && parts.length === 1) return { parts: [by[2] ?? '', by[1] ?? ''] };
  const numbered = parts.slice(0, -1).findIndex((part) => /^\d{1,3}$/.test(part));
  return numbered < 0 ? { parts } : { track: Number(parts[numbered]), parts: parts.toSpliced(numbered, 1) };
}

/** What all the names share at one end is the artist. A lone file is taken as "Artist - Title". */
function artistEnd(guesses: Guess[]): 0 | -1 | undefined {
  if (guesses.some(({ parts }) => parts.length < 2)) return undefined;
  return ([0, -1] as const).find((end) => new Set(guesses.map(({ parts }) => parts.at(end))).size === 1) ?? 0;
}

const lacksTitle = ({ values }: ImportTrack): boolean => /^\s*(?:track\s*\d*)?\s*$/i.test(String(values.title ?? ''));

export function setup(context: PluginContext): void {
  context.on('import_task_start', ({ task: { tracks } }) => {
    if (!tracks.some(lacksTitle)) return;
    const guesses = tracks.map(({ path }) => guess(path));
    const end = artistEnd(guesses);
    const shared = (n: number): boolean =>
      tracks.length > 1 && new Set(guesses.map(({ parts }) => parts[n])).size === 1;
    tracks.forEach((track, n) => {
      const { parts = [], track: number } = guesses[n] ?? {};
      // A second part that all share is the album's name.
      const titleParts =
        end === undefined
          ? parts
          : end === -1
            ? parts.slice(0, -1)
            : parts.slice(parts.length > 2 && shared(1) ? 2 : 1);
      if (lacksTitle(track) && titleParts.length > 0) track.values.title = titleParts.join(' - ');
      if (end !== undefined) track.values.artist ||= parts.at(end) ?? '';
      if (number) track.values.track ||= number;
    });
  });
}
