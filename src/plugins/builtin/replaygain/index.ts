import { msg } from '../../api/index.js';
import type { Job, Message, Plan, PluginContext, PluginManifest } from '../../api/index.js';
import { gainAnalysis, type GainOptions, type GainRun } from './analysis.js';

export const manifest: PluginManifest = {
  name: 'replaygain',
  version: '1.0.0',
  authors: ['The Chard authors'],
  description: 'Measures loudness, so that players can even out the volume of tracks and albums.',
  category: 'metadata',
};

const label = msg('measuring-loudness', 'Measure loudness');

const about = (path: string, reason: Message): Message => msg('gain-note', '{path}: {reason}', { path, reason });

interface Request {
  tracks?: ArrayLike<number>;
  albums?: ArrayLike<number>;
  force: boolean;
  write: boolean;
  threads?: number;
}

function readOptions(context: PluginContext): GainOptions & { auto: boolean; overwrite: boolean; threads: number } {
  const options = context.options({
    auto: true,
    overwrite: false,
    per_disc: false,
    peak: 'true',
    targetlevel: 89,
    r128: ['Opus'],
    r128_targetlevel: 84,
    threads: 0,
    // These choose and tune the outside programs of beets, and change nothing here.
    backend: null,
    command: null,
    metaflac: null,
    noclip: null,
    parallel_on_import: null,
  });
  const peak = options.peak.toLowerCase();
  if (peak !== 'true' && peak !== 'sample')
    throw context.error(msg('bad-peak', 'replaygain.peak must be true or sample, not {peak}', { peak: options.peak }));
  for (const key of ['targetlevel', 'r128_targetlevel'] as const) {
    if (options[key] >= 37 && options[key] <= 107) continue;
    throw context.error(
      msg('bad-level', 'replaygain.{key} must be from 37 to 107 dB, where 89 is -18 LUFS, not {level}', {
        key,
        level: options[key],
      }),
    );
  }
  return { ...options, peak };
}

export function setup(context: PluginContext): void {
  const { library, audio, log } = context;
  const options = readOptions(context);

  if (options.auto) {
    const report: GainRun['report'] = (_, path, reason) => log.warning(about(path, reason));
    audio.onImport(gainAnalysis(options, { force: options.overwrite, report }));
  }

  /** Writes the gains that the files lack, and none of their other unwritten edits. */
  async function planGainTags(ids: number[], { signal }: Job): Promise<Plan> {
    const plan = await context.changes.planWrite(ids, { signal, label });
    const steps = plan.steps.flatMap((step) => {
      if (step.kind !== 'tags') return [];
      const gains = Object.entries(step.tags).filter(([field]) => /^(rg|r128)_/.test(field));
      return gains.length > 0 ? { ...step, tags: Object.fromEntries(gains), rows: undefined } : [];
    });
    return { ...plan, steps };
  }

  /** Gives its closing words. */
  async function measure(job: Job, request: Request, onNote: (note: Message) => void): Promise<Message> {
    const { force, threads = options.threads, ...rest } = request;
    const damaged: (Message & { level: 'held'; path: string })[] = [];
    const report: GainRun['report'] = (kind, path, reason) =>
      kind === 'damaged' ? damaged.push({ ...reason, level: 'held', path }) : onNote(about(path, reason));
    const same: number[] = [];
    const analysis = gainAnalysis(options, { force, report, onSame: ({ id }) => same.push(id!) });
    const { heard, failed } = await audio.analyse(job, [analysis], { ...rest, threads, label });
    if (request.write && same.length > 0) await job.apply(planGainTags(same, job));
    if (damaged.length > 0) await job.apply({ ...(await context.changes.planEdit([], { label })), notes: damaged });
    if (heard + failed === 0) return msg('gain-not-due', 'No track is without its gain.');
    return msg(
      'gain-measured',
      'Measured the loudness of {count, plural, one {# track} other {# tracks}}{failed, plural, =0 {} other {; # could not be measured}}',
      { count: heard - damaged.length, failed: failed + damaged.length },
    );
  }

  /** Albums get a gain of their own when all their tracks are chosen. */
  async function measureChosen(tracks: number[], job: Job, force: boolean): Promise<Message> {
    const chosen = new Set(tracks);
    const albums = [...new Set(library.column('item', 'album_id', tracks).map(Number))].filter((id) =>
      library
        .album(id)
        ?.items()
        .every((track) => chosen.has(track.id)),
    );
    const notes: Message[] = [];
    const request = { tracks, albums, force, write: context.config.import.write };
    const done = await measure(job, request, (note) => (notes.push(note), log.warning(note)));
    if (!notes[0]) return done;
    return msg('gain-done-with-notes', '{done}. {note}{more, plural, =0 {} other { (and # more)}}', {
      done,
      note: notes[0],
      more: notes.length - 1,
    });
  }

  context.add.action({
    name: 'measure',
    kind: 'item',
    label,
    hint: msg('gain-hint', 'ReplayGain for the tracks and whole albums that lack it.'),
    run: (ids, job) => measureChosen(ids, job, false),
  });
  context.add.action({
    name: 'measure-again',
    kind: 'item',
    label: msg('measuring-loudness-again', 'Measure loudness again'),
    hint: msg('gain-again-hint', 'Replaces the gains that they have.'),
    run: (ids, job) => measureChosen(ids, job, true),
  });

  context.add.command({
    name: 'replaygain',
    help: 'analyze for ReplayGain',
    usage: '[QUERY]',
    options: [
      { name: 'album', short: 'a', help: 'match albums instead of tracks, and give them an album gain too' },
      { name: 'force', short: 'f', help: 'also analyze those that have a gain' },
      { name: 'write', short: 'w', help: "write the gains to the files' tags" },
      { name: 'nowrite', short: 'W', negates: 'write', help: 'do not write tags' },
      { name: 'threads', short: 't', value: 'N', help: 'how many files to analyze at once' },
    ],
    async run({ console, options: given, query, signal }) {
      const threads = given.value('threads');
      if (threads !== undefined && !/^\d+$/.test(threads))
        throw context.error(msg('gain-threads', '--threads must be a whole number, not "{threads}".', { threads }));
      const ids = library.ids(given.flag('album') ? 'album' : 'item', query);
      if (ids.length === 0) return console.note(given.flag('album') ? 'No album matches.' : 'No track matches.');
      const request: Request = {
        [given.flag('album') ? 'albums' : 'tracks']: ids,
        force: given.flag('force') ?? false,
        write: given.flag('write') ?? context.config.import.write,
        // In beets, 0 turns threads off.
        threads: threads === undefined ? undefined : Math.max(1, Number(threads)),
      };
      const onNote = ({ message }: Message): void => console.note(message);
      const { result } = await context.job(label, (job) => measure(job, request, onNote), { signal });
      if (result) console.note(result.message);
    },
  });
}
