import { about, msg, type Item, type Job, type Message, type PluginContext } from '../../api/index.js';
import type { Client, Submission } from './client.js';

const BATCH = 64;
/** Other sources keep their own ids in `mb_trackid` too. */
const MUSICBRAINZ_ID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
/** Chard's fields, by AcoustID's names. */
const TAGS = {
  track: 'title',
  artist: 'artist',
  album: 'album',
  albumartist: 'albumartist',
  year: 'year',
  trackno: 'track',
  discno: 'disc',
};

/** What the fingerprint is of: the recording's id, or else its tags. */
function nameOf(item: Item): Submission | undefined {
  const mbid = String(item.stored('mb_trackid') ?? '').trim();
  if (MUSICBRAINZ_ID.test(mbid)) return { mbid: mbid.toLowerCase() };
  if (!item.stored('title') || !item.stored('artist')) return undefined;
  const tags = Object.entries(TAGS).filter(([, field]) => item.stored(field));
  return Object.fromEntries(tags.map(([name, field]) => [name, String(item.stored(field))]));
}

async function submissionOf(context: PluginContext, item: Item): Promise<{ sent: Submission } | { problem: Message }> {
  const name = nameOf(item);
  if (!name) return { problem: msg('nothing-to-submit', 'It has neither a MusicBrainz id nor a title and an artist.') };
  const seconds = Math.floor(Number(item.stored('length')));
  if (!(seconds > 0)) return { problem: msg('nothing-to-submit', 'Its length is unknown.') };
  const checked = await context.fingerprints.check(String(item.stored('acoustid_fingerprint')));
  return checked.problem ? checked : { sent: { ...name, fingerprint: checked.text, duration: `${seconds}` } };
}

/** Sends the tracks that have a fingerprint. `onSent` hears of each batch, so that a later failure loses no count. */
export async function submitTracks(
  context: PluginContext,
  client: Client,
  ids: readonly number[],
  { signal, checkpoint, onProgress }: Job,
  onSent: (count: number) => void,
): Promise<void> {
  let batch: Submission[] = [];
  async function send(): Promise<void> {
    await client.submit(batch, signal);
    onSent(batch.length);
    batch = [];
  }
  for (const [done, id] of ids.entries()) {
    await checkpoint();
    signal.throwIfAborted();
    const item = context.library.item(id);
    // One that could not be decoded has been reported.
    if (!item?.stored('acoustid_fingerprint')) continue;
    onProgress({ done, total: ids.length, current: item.path });
    const made = await submissionOf(context, item);
    if ('problem' in made) context.log.warning(about(item.path, made.problem));
    else if (batch.push(made.sent) === BATCH) await send();
  }
  if (batch.length > 0) await send();
}
