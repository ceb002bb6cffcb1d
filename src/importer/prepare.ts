import { albumFields, trackFields } from '../autotag/apply-match.js';
import { matchedTracks } from '../autotag/rank.js';
import type { AlbumMatch, TrackMatch } from '../autotag/types.js';
import { msg } from '../i18n/message.js';
import { isOnAlbums } from '../library/edits.js';
import { ALBUM_LEVEL_FIELDS, LIST_ALIASES, type FieldValue, type Values } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import { sameValue } from '../library/values.js';
import { ChardError, reasonOf } from '../util/errors.js';
import { commonValues, creditAmong } from '../albums/values.js';
import { tagFields } from '../tags/index.js';
import type { ImportContext } from './context.js';
import type { Decision, ImportTask, ImportTrack } from './types.js';

/** A task with the fields that its decision gives it. Nothing is stored yet. */
export interface Prepared {
  /** A copy: the task that it was made from keeps its fields, so that it can be decided again. */
  task: ImportTask;
  /** For the album's row. */
  album: Values;
  /** For each track, what to write to its file. */
  tags: Values[];
}

const changesBetween = (before: Values, after: Values): Values =>
  Object.fromEntries(Object.entries(after).filter(([field, value]) => !sameValue(before[field], value)));

/** A source or a plugin may set `genre`, which is `genres`. */
function foldAliases(library: LibraryCore, values: Record<string, FieldValue>): void {
  for (const [alias, list] of LIST_ALIASES) {
    if (!(alias in values)) continue;
    const value = values[alias] ?? null;
    values[list] = typeof value === 'string' ? library.parse('item', list, value) : value;
    delete values[alias];
  }
}

function applyMatch({ session, options }: ImportContext, task: ImportTask, match: AlbumMatch | TrackMatch): void {
  const { config } = session;
  const release = 'release' in match ? match.release : undefined;
  const infos = 'release' in match ? matchedTracks(match) : [match.track];
  const tags = tagFields(session.plugins.tagMappings);
  if (release) Object.assign(task.album, albumFields(release, config));
  for (const [i, { values }] of task.tracks.entries()) {
    const info = infos[i];
    if (info && options.from_scratch) for (const field of tags) if (field in values) values[field] = null;
    if (info) Object.assign(values, trackFields(info, release, config));
    // A track that the release lacks stays with its album, under its own title.
    else Object.assign(values, task.album, { disc: values.disc || (release?.mediums ?? 0) });
  }
}

/** Gives tracks that name no album artist the album's. */
function fillCredit({ session }: ImportContext, { tracks }: ImportTask): Values[] {
  const credit = tracks.some(({ values }) => !values.albumartist) ? creditAmong(tracks, session.config.va_name) : {};
  return tracks.map(({ values }) => {
    if (values.albumartist) return {};
    Object.assign(values, credit);
    return credit;
  });
}

/** The values of `set_fields` are templates: on a track for its own field, on the album for the album's. */
function setFields({ session: { library }, options }: ImportContext, task: ImportTask): void {
  for (const [field, template] of Object.entries(options.set_fields)) {
    const render = (kind: 'item' | 'album', values: Values): string => {
      if (!/[$%]/.test(template)) return template;
      const row = library.adding(kind, values);
      const [text = ''] = library.rehearse([row], () => library.templates.tryFormatMany(kind, [row.id], template));
      if (typeof text !== 'string')
        throw new ChardError(msg('cannot-set', '{field} cannot be set: {reason}', { field, reason: reasonOf(text) }));
      return text;
    };
    for (const { values } of task.tracks) values[field] = library.parse('item', field, render('item', values));
    const name = LIST_ALIASES.get(field) ?? field;
    if (task.kind === 'album' && isOnAlbums(name)) {
      task.album[field] = library.parse(
        'album',
        field,
        render('album', { ...commonValues(task.tracks), ...task.album }),
      );
    }
  }
}

/** Applies a decision to a copy of the task, and runs the plugins' stages. A `trial` sends no events. */
export async function prepare(
  context: ImportContext,
  decided: ImportTask,
  decision: Decision,
  trial = false,
): Promise<Prepared> {
  const { library, plugins } = context.session;
  const { stages, events } = plugins.importing;
  const tracks = decided.tracks.map((track): ImportTrack => ({ ...track, values: { ...track.values } }));
  const task: ImportTask = { ...decided, tracks, album: { ...decided.album }, decision };
  const foldAll = (): void => task.tracks.forEach(({ values }) => foldAliases(library, values));

  if (decision.action === 'apply') {
    applyMatch(context, task, decision.match);
    foldAll();
    // From here on the tracks speak for the album, so that a stage need not change both.
    for (const field of ALBUM_LEVEL_FIELDS)
      if (task.album[field] && !(field in decided.album)) delete task.album[field];
    if (!trial) await events.emit('import_task_apply', { task });
  }
  const credits = task.kind === 'album' ? fillCredit(context, task) : [];
  const inferred = new Map(tracks.map((track, i) => [track, credits[i]]));
  setFields(context, task);
  for (const stage of [...stages.filter(({ early }) => early), ...stages.filter(({ early }) => !early)]) {
    foldAll();
    await stage.run(task);
  }
  if (!trial && events.listens('before_item_imported')) {
    for (const track of task.tracks) await events.emit('before_item_imported', { task, track });
  }
  foldAll();
  if ('genre' in task.album) task.album.genres = task.album.genre ?? null;

  return {
    task,
    album: task.kind === 'album' ? { ...commonValues(task.tracks), ...task.album } : {},
    // "As is" leaves a file alone, but for what the user or a plugin set.
    tags: task.tracks.map((track) =>
      decision.action === 'apply'
        ? track.values
        : changesBetween({ ...track.original, ...inferred.get(track) }, track.values),
    ),
  };
}
