import { about, ChardError, msg } from '../../api/index.js';
import type { ImportTask, MetadataSource, PluginContext, Values } from '../../api/index.js';
import { NO_APPLICATION_KEY, type Client, type Release, type Result } from './client.js';

const MUSICBRAINZ = 'MusicBrainz';
const LEAST_SCORE = 0.5;
/** A release is a candidate when it has more than this share of the tracks. */
const LEAST_SHARE = 0.6;
const MOST_CANDIDATES = 5;

/** Fingerprints every track that is imported. With a client, AcoustID also leads to MusicBrainz's candidates. */
export function listenToImports(context: PluginContext, client: Client | undefined): void {
  // A search is handed a track's `values`, and a stage a copy of them with the same `original`.
  const tasks = new WeakMap<Values, ImportTask>();
  const matches = new WeakMap<Values, Result | undefined>();
  /** A look-up goes by the audio itself: a fingerprint in the tags may be as wrong as the rest of them. */
  const sought = new WeakSet<Values>();

  const hear = context.audio.onImport({
    wants: ({ values }) => (sought.has(values) || !values.acoustid_fingerprint ? { fingerprint: {} } : undefined),
    store: ({ tracks }) => ({
      tracks: tracks.map(({ values, results: { fingerprint } }) =>
        fingerprint && !values.acoustid_fingerprint ? { acoustid_fingerprint: fingerprint } : undefined,
      ),
    }),
  });

  if (!client) {
    let isSaid = false;
    context.on('import_task_before_choice', () => {
      if (!isSaid) context.log.warning(NO_APPLICATION_KEY);
      isSaid = true;
    });
    return;
  }

  function musicBrainz(): MetadataSource {
    const source = context.sources.find(({ name }) => name === MUSICBRAINZ);
    if (source) return source;
    throw new ChardError(
      msg(
        'acoustid-needs-musicbrainz',
        'AcoustID gives ids of MusicBrainz. Turn on the musicbrainz plugin to use them.',
      ),
    );
  }

  const identify = async (items: readonly Values[], signal?: AbortSignal): Promise<Result[]> => {
    const task = items[0] && tasks.get(items[0]);
    if (!task) return [];
    for (const { values } of task.tracks) sought.add(values);
    const heard = (await hear(task))?.tracks ?? [];
    // One bad file leaves the others to speak for the album. With no good one, nothing was asked.
    if (heard[0]?.problem && heard.every(({ problem }) => problem))
      throw new ChardError(about(heard[0].path, heard[0].problem));
    for (const [n, { values, original }] of task.tracks.entries()) {
      const { results, decoded } = heard[n] ?? {};
      if (!results?.fingerprint || matches.has(original)) {
        matches.set(values, matches.get(original));
        continue;
      }
      const checked = await context.fingerprints.check(results.fingerprint);
      if (checked.problem) continue;
      const seconds = decoded?.whole ? decoded.seconds : Number(values.length) || (decoded?.seconds ?? 0);
      const [best] = (await client.lookUp(checked.text, seconds, signal)).toSorted((a, b) => b.score - a.score);
      for (const key of [values, original]) matches.set(key, best && best.score >= LEAST_SCORE ? best : undefined);
    }
    return items.flatMap((item) => matches.get(item) ?? []);
  };

  function commonReleases(results: readonly Result[], total: number): string[] {
    const { countries, original_year: oldestFirst } = context.config.match.preferred;
    const patterns = countries.map((country) => context.regex(country, { ignoreCase: true }));
    const found = new Map<string, { release: Release; tracks: Set<number> }>();
    results.forEach(({ recordings }, track) => {
      const lists = recordings.flatMap((recording) => [recording, ...recording.releasegroups]);
      for (const release of lists.flatMap(({ releases }) => releases))
        found.set(release.id, { release, tracks: (found.get(release.id)?.tracks ?? new Set<number>()).add(track) });
    });
    const year = ({ date }: Release): number => (oldestFirst && date?.year) || 9999;
    const place = ({ country }: Release): number =>
      (patterns.findIndex((pattern) => pattern.match(country ?? '')) + 1 || patterns.length + 1) - 1;
    return [...found.values()]
      .filter(({ tracks }) => tracks.size > total * LEAST_SHARE)
      .sort(
        (a, b) =>
          b.tracks.size - a.tracks.size || place(a.release) - place(b.release) || year(a.release) - year(b.release),
      )
      .map(({ release }) => release.id);
  }

  async function fetchEach<Info>(ids: string[], fetch: (id: string) => Promise<Info | undefined> | undefined) {
    const infos: Info[] = [];
    for (const id of ids.slice(0, MOST_CANDIDATES)) {
      const info = await fetch(id);
      if (info) infos.push(info);
    }
    return infos;
  }

  context.on('import_task_start', ({ task }) => task.tracks.forEach(({ values }) => tasks.set(values, task)));
  context.add.metadataSource({
    name: 'AcoustID',
    relays: true,
    async searchAlbums({ items }, signal) {
      const source = musicBrainz();
      const ids = commonReleases(await identify(items, signal), items.length);
      return fetchEach(ids, (id) => source.albumForId?.(id, signal));
    },
    async searchTracks({ item }, signal) {
      const source = musicBrainz();
      const [match] = await identify([item], signal);
      return fetchEach(match?.recordings.map(({ id }) => id) ?? [], (id) => source.trackForId?.(id, signal));
    },
  });
  context.add.distanceTerm({
    key: 'track_id',
    weight: 5,
    track(item, { track_id: id, data_source: source }) {
      const recordings = matches.get(item)?.recordings;
      if (!recordings?.length || !id || source !== MUSICBRAINZ) return undefined;
      return recordings.some((recording) => recording.id === id) ? 0 : 1;
    },
  });
  context.add.importStage({
    run({ tracks }) {
      for (const { values, original } of tracks) {
        const match = matches.get(original);
        if (match) values.acoustid_id = match.id;
      }
    },
  });
}
