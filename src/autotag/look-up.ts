import type { Config } from '../config/types.js';
import type { Message } from '../i18n/message.js';
import type { Values } from '../library/fields.js';
import { reasonOf } from '../util/errors.js';
import type { Emitter } from '../util/events.js';
import type { Scoring } from './distance.js';
import { rankReleases, rankTracks } from './rank.js';
import type { AlbumInfo, DistanceTerm, MatchEvents, MetadataSource, Proposal, TrackInfo } from './types.js';
import { agreeOn, commonText, likelyArtist, meansVarious, textOf } from './values.js';

export interface Tagger {
  config: Config;
  sources: readonly MetadataSource[];
  distanceTerms: readonly DistanceTerm[];
  events: Emitter<MatchEvents>;
}

/** What the user typed in place of the tags: a name is an album's or a track's. */
export type ManualSearch = { artist: string; name: string } | { ids: readonly string[] };

export interface LookUp {
  proposal: Proposal;
  /** Why a source gave no answer. With any of these, an empty proposal does not mean that there is no match. */
  failures: Message[];
}

const scoringOf = ({ config, distanceTerms, sources }: Tagger): Scoring => ({
  settings: config.match,
  terms: distanceTerms,
  sources,
});

/** How one kind of thing is found and ranked. */
interface Subject<Info> {
  /** The id that its tags already have. */
  knownId: string;
  forId(source: MetadataSource, id: string): Promise<Info | undefined> | undefined;
  search(source: MetadataSource): Promise<Info[]> | undefined;
  received(info: Info): Promise<unknown>;
  rank(infos: readonly Info[]): Proposal;
}

async function lookUp<Info>(
  subject: Subject<Info>,
  tagger: Tagger,
  manual: ManualSearch | undefined,
  signal: AbortSignal | undefined,
): Promise<LookUp> {
  const found: Info[] = [];
  const failures = new Map<MetadataSource, Message>();
  const ask = async (question: (source: MetadataSource) => Promise<Info[] | undefined>): Promise<void> => {
    const working = tagger.sources.filter((source) => !failures.has(source));
    const answers = await Promise.all(
      working.map((source) => question(source).catch((cause: unknown) => void failures.set(source, reasonOf(cause)))),
    );
    signal?.throwIfAborted();
    for (const info of answers.flatMap((answer) => answer ?? [])) {
      await subject.received(info);
      found.push(info);
    }
  };
  const askForId = (id: string): Promise<void> =>
    ask(async (source) => {
      const info = await subject.forId(source, id);
      return info && [info];
    });
  const result = (): LookUp => ({ proposal: subject.rank(found), failures: [...failures.values()] });

  if (manual && 'ids' in manual) {
    for (const id of manual.ids) await askForId(id);
    return result();
  }
  if (subject.knownId && !manual) {
    await askForId(subject.knownId);
    const byId = result();
    if (byId.proposal.recommendation === 'strong' && !tagger.config.import.timid) return byId;
  }
  await ask(async (source) => subject.search(source));
  return result();
}

export async function lookUpAlbum(
  items: readonly Values[],
  tagger: Tagger,
  manual?: ManualSearch,
  signal?: AbortSignal,
): Promise<LookUp> {
  const typed = manual && 'name' in manual ? manual : undefined;
  const artist = typed?.artist ?? likelyArtist(items);
  const album = typed?.name ?? commonText(items, 'album');
  const various = meansVarious(artist) || !agreeOn(items, 'artist') || items.some((item) => item.comp);
  const tagged = items.filter((item) => item.mb_albumid);
  const subject: Subject<AlbumInfo> = {
    knownId: agreeOn(tagged, 'mb_albumid') ? commonText(tagged, 'mb_albumid') : '',
    forId: (source, id) => source.albumForId?.(id, signal),
    search: (source) => source.searchAlbums?.({ artist, album, various, items }, signal),
    received: (info) => tagger.events.emit('albuminfo_received', { info }),
    rank: (releases) => rankReleases(items, releases, scoringOf(tagger)),
  };
  const result = await lookUp(subject, tagger, manual, signal);
  for (const match of result.proposal.candidates) {
    if ('release' in match) await tagger.events.emit('album_matched', { match });
  }
  return result;
}

export function lookUpTrack(
  item: Values,
  tagger: Tagger,
  manual?: ManualSearch,
  signal?: AbortSignal,
): Promise<LookUp> {
  const typed = manual && 'name' in manual ? manual : undefined;
  const search = { artist: typed?.artist ?? textOf(item.artist), title: typed?.name ?? textOf(item.title), item };
  const subject: Subject<TrackInfo> = {
    knownId: textOf(item.mb_trackid),
    forId: (source, id) => source.trackForId?.(id, signal),
    search: (source) => source.searchTracks?.(search, signal),
    received: (info) => tagger.events.emit('trackinfo_received', { info }),
    rank: (tracks) => rankTracks(item, tracks, scoringOf(tagger)),
  };
  return lookUp(subject, tagger, manual, signal);
}
