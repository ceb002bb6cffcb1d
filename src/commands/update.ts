import { resolveAlias } from '../library/edits.js';
import { ALBUM_LEVEL_FIELDS } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import type { RowChange } from '../library/types.js';
import { messageOf } from '../util/errors.js';
import { mapAhead } from '../util/map-ahead.js';
import { isAbsolute } from '../util/path.js';
import type { Watch } from '../util/progress.js';
import { commonValues } from '../albums/values.js';
import { valuesFromFile } from '../operations/refresh/file-values.js';
import { isProblem, READS_AHEAD, readTrack } from '../operations/refresh/read-tracks.js';
import { hasChanged, knownTracks, type KnownTrack } from '../library/file-state.js';
import { counted } from './shared/amounts.js';
import { fieldChanges } from './shared/differences.js';
import { ALBUM, FORMAT, MOVE_OR_NOT, PRETEND, shouldMove } from './shared/options.js';
import { describe, selectSome, tracksOf } from './shared/selection.js';
import type { Command, CommandCall } from './types.js';

interface Findings {
  edits: RowChange[];
  /** The tracks whose tags differ, and not just their files' times. */
  retagged: number[];
  deleted: number[];
}

export const updateCommand: Command = {
  name: 'update',
  aliases: ['upd', 'up'],
  help: 'read changed files into the library, and drop the tracks whose files are gone',
  usage: '[QUERY]',
  options: [
    ALBUM,
    PRETEND,
    ...MOVE_OR_NOT,
    { name: 'field', short: 'F', value: 'FIELD', help: 'update this field alone; may be repeated' },
    { name: 'exclude-field', short: 'e', value: 'FIELD', help: 'leave this field as it is; may be repeated' },
    FORMAT,
  ],
  async run(call) {
    const { session, console, options } = call;
    const { library, changes } = session;
    const ids = tracksOf(call, selectSome(call));
    if (await looksUnplugged(call)) {
      console.note(`${session.config.directory} is missing or empty. Its disk may not be connected.`);
      if (!options.flag('pretend') && !(await console.confirm('Drop its tracks from the library?'))) return;
    }
    const { edits, retagged, deleted } = await console.progress('Reading', (watch) => compare(call, ids, watch));
    if (options.flag('pretend') || edits.length + deleted.length === 0) return;

    const albumEdits = library.rehearse(edits, () => albumChanges(library, edits));
    const label = `Update ${counted(retagged.length + deleted.length || edits.length, 'track')}`;
    const plan = await changes.planEdit([...edits, ...albumEdits], { write: false, move: false, label });
    const removal = await changes.planRemoval(deleted);
    const { batch } = await call.apply({ ...plan, steps: [...plan.steps, ...removal.steps] });
    if (!shouldMove(call)) return;

    const affected = new Set([...retagged, ...tracksOf(call, { kind: 'album', ids: albumEdits.map(({ id }) => id) })]);
    const inside = [...affected].filter((id) => !isAbsolute(library.item(id)?.path ?? '/'));
    if (inside.length > 0) await call.apply(await changes.planMoves(inside), { batch: batch?.id });
  },
};

async function looksUnplugged({ session: { host, library } }: CommandCall): Promise<boolean> {
  const entries = await host.files.list('');
  return entries.length === 0 && knownTracks(library).some(({ path }) => !isAbsolute(path));
}

async function compare(call: CommandCall, ids: number[], watch: Watch): Promise<Findings> {
  const { session, console, options } = call;
  const known = new Map(knownTracks(session.library).map((track) => [track.id, track]));
  const findings: Findings = { edits: [], retagged: [], deleted: [] };
  const check = async (id: number): Promise<[number, Awaited<ReturnType<typeof examine>>]> => [
    id,
    await examine(call, known.get(id)!).catch((cause: unknown) => new Error(messageOf(cause))),
  ];
  let done = 0;
  for await (const [id, found] of mapAhead(ids, READS_AHEAD, check)) {
    call.signal.throwIfAborted();
    watch.onProgress?.({ done: ++done, total: ids.length });
    let lines: string[] = [];
    if (found instanceof Error) console.fail(found.message);
    else if (found === 'deleted') {
      findings.deleted.push(id);
      lines = [console.paint('text_error', '  deleted')];
    } else if (found) {
      findings.edits.push(found);
      lines = fieldChanges(call, 'item', found.before ?? {}, found.after ?? {});
      if (lines.length > 0) findings.retagged.push(id);
    }
    if (lines.length === 0) continue;
    console.print([...describe(call, { kind: 'item', ids: [id] }, options.value('format')), ...lines].join('\n'));
  }
  return findings;
}

async function examine(call: CommandCall, track: KnownTrack): Promise<RowChange | 'deleted' | Error | undefined> {
  const { host, library, plugins } = call.session;
  const { id, path } = track;
  const stat = await host.files.stat(path);
  if (!stat) {
    const hidden =
      host.name === 'browser' &&
      (isAbsolute(path) || path.split('/').some((name) => host.files.legalName(name) !== name));
    return hidden ? new Error(`${path} cannot be seen from a browser, so it stays in the library.`) : 'deleted';
  }
  // beets marks a track whose edits were never written with the time 0, and `update` reads it again.
  if (track.mtime !== 0 && !hasChanged(track, stat)) return undefined;
  const file = await readTrack(host.files, path, { mappings: plugins.tagMappings });
  if (isProblem(file)) return new Error(`${path} could not be read. ${file.reason}`);

  const named = (option: string): string[] => call.options.values(option).map((name) => resolveAlias('item', name));
  const [only, excluded] = [named('field'), named('exclude-field')];
  // After a partial update the file must still count as changed.
  if (excluded.length > 0) excluded.push('mtime', 'filesize');
  const values = Object.entries(valuesFromFile(library.item(id)!, file.values)).filter(
    ([field]) => (only.length === 0 || only.includes(field)) && !excluded.includes(field),
  );
  return library.editing('item', id, Object.fromEntries(values));
}

/** Each album takes the value that most of its tracks now have, in the fields that changed. */
function albumChanges(library: LibraryCore, edits: readonly RowChange[]): RowChange[] {
  const stale = new Map<number, Set<string>>();
  for (const { id, after } of edits) {
    const album = library.item(id)?.album()?.id;
    const fields = Object.keys(after ?? {}).filter((field) => ALBUM_LEVEL_FIELDS.includes(field));
    if (album && fields.length > 0) stale.set(album, new Set([...(stale.get(album) ?? []), ...fields]));
  }
  return [...stale].flatMap(([id, fields]) => {
    const tracks = (library.album(id)?.items() ?? []).map((item) => ({ path: item.path, values: item.values() }));
    const blank = Object.fromEntries([...fields].map((field) => [field, null]));
    return library.editing('album', id, { ...blank, ...commonValues(tracks, [...fields]) }) ?? [];
  });
}
