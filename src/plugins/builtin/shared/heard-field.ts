import { msg } from '../../api/index.js';
import type { Analysis, CommandConsole, Job, Message, PluginContext, Results, Wanted } from '../../api/index.js';

/** A field whose value one analyser hears. */
export interface HeardField {
  field: string;
  wanted: Wanted;
  /** Nothing where the track has none, as speech has no tempo. */
  valueOf(results: Results): string | number | null | undefined;
  label: Message;
}

export interface Filling {
  /** Also for tracks that have a value. */
  force: boolean;
  onValue?(path: string, value: string | number | undefined): void;
}

export function analysisOf({ field, wanted, valueOf }: HeardField, { force, onValue }: Filling): Analysis {
  return {
    wants: ({ values }) => (force || !values[field] ? wanted : undefined),
    store: ({ tracks }) => ({
      tracks: tracks.map(({ path, decoded, results }) => {
        const value = valueOf(results) ?? undefined;
        if (decoded) onValue?.(path, value);
        return value === undefined ? undefined : { [field]: value };
      }),
    }),
  };
}

/** Fills the field for tracks of the library, and gives the closing words. */
export async function fill(
  { audio, config }: PluginContext,
  job: Job,
  what: HeardField,
  tracks: ArrayLike<number>,
  { force, onValue }: Filling,
): Promise<Message> {
  let found = 0;
  const analysis = analysisOf(what, {
    force,
    onValue(path, value) {
      if (value !== undefined) found++;
      onValue?.(path, value);
    },
  });
  const { heard, failed } = await audio.analyse(job, [analysis], {
    tracks,
    write: config.import.write,
    label: what.label,
  });
  return msg(
    'field-heard',
    'Found for {found, plural, one {# track} other {# tracks}}.{had, plural, =0 {} other { # had one already.}}{none, plural, =0 {} other { None was heard in #.}}{failed, plural, =0 {} other { # could not be read.}}',
    { found, had: tracks.length - heard - failed, none: heard - found, failed },
  );
}

/** `fill` for a command, with a line for each track unless it is `quiet`. */
export async function fillAndPrint(
  context: PluginContext,
  { console, query, signal }: { console: CommandConsole; query: string; signal: AbortSignal },
  what: HeardField,
  { force, quiet = false }: { force: boolean; quiet?: boolean },
): Promise<void> {
  const tracks = context.library.ids('item', query);
  const onValue: Filling['onValue'] = (path, value) => quiet || console.print(`${path}: ${value ?? 'none heard'}`);
  const { result } = await context.job(what.label, (job) => fill(context, job, what, tracks, { force, onValue }), {
    signal,
  });
  if (result && !quiet) console.note(result.message);
}
