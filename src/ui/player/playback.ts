import { batch, computed, effect, signal, untracked } from '@preact/signals';
import type { PlayerService } from '../../hosts/browser/services/player.js';
import { msg, type Message } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';
import { loadThumbnail } from '../albums/thumbnails.js';
import { formatClock } from '../shared/format.js';
import { requireAccess } from '../state/access.js';
import { t, translate } from '../state/language.js';
import { attempt, toast } from '../state/toasts.js';
import { onWorkerEvent, service } from '../state/worker.js';
import { audio, gains } from './output.js';
import { clearQueue, enqueue, nowPlaying, queue, skip } from './queue.js';
import { stream } from './stream.js';

export const playerService = service<PlayerService>('player');

export const isPlaying = signal(false);
export const position = signal(0);
export const duration = signal(0);

/** "Previous" restarts a track that has played for longer than this, in seconds. */
const RESTART_AFTER = 3;
/** So many bad tracks in a row mean that their disk is away. */
const MOST_FAILURES = 30;

const current = computed(() => queue.value.current);
/** The track whose start plugins have been told of, and not yet its end. */
let announced: number | undefined;
/** Aborts when the element is given something else. */
let loading = new AbortController();
let isDecoded = false;
/** The element also pauses by itself, at an error. */
let isPausedByUser = false;
/** Where this track was last opened again after an error, in seconds. */
let retriedAt: number | undefined;
let failures = 0;
/** The track's length, and where it was last known to be and when. All in seconds. */
let course = { length: 0, at: 0, time: 0 };

const noteCourse = (at: number, length = course.length): void =>
  void (course = { length, at, time: performance.now() / 1000 });

function announceEnd(finished: boolean): void {
  // The library may have closed meanwhile, and then no plugin is left to tell.
  if (announced !== undefined) playerService.ended(announced, finished).catch(() => undefined);
  announced = undefined;
}

function unload(): void {
  loading.abort();
  loading = new AbortController();
  URL.revokeObjectURL(audio.src);
  audio.removeAttribute('src');
  audio.load();
  batch(() => {
    isPlaying.value = false;
    position.value = duration.value = 0;
  });
}

async function start(id: number, from = 0, { decode = false, paused = false } = {}): Promise<void> {
  unload();
  const { signal } = loading;
  try {
    const track = await playerService.open(id);
    if (signal.aborted) return;
    gains.value = track.gains;
    noteCourse(from, track.length);
    isDecoded = decode || !track.isNative;
    let streaming: Promise<void> | undefined;
    if (!isDecoded) audio.src = URL.createObjectURL(track.file);
    else streaming = stream(audio, { ...track, from, signal, decode: (piece) => playerService.decode(id, piece) });
    audio.currentTime = position.value = from;
    // A refusal also comes as the element's `error` event.
    if (!paused) audio.play().catch(() => undefined);
    streaming?.then(
      () => void (signal.aborted || attempt(onEnd)),
      (cause: unknown) => void (signal.aborted || attempt(() => giveUp(id, reasonOf(cause)))),
    );
  } catch (cause) {
    if (!signal.aborted) await giveUp(id, reasonOf(cause));
  }
}

/** Browsers end a file that breaks off as they end any other, so the time tells. FFmpeg may get further. */
async function onEnd(): Promise<void> {
  const id = nowPlaying.value;
  const { length, at, time } = course;
  const reached = at + (isDecoded ? 0 : performance.now() / 1000 - time);
  if (id !== undefined && length - reached > Math.max(2, 0.05 * length)) {
    if (!isDecoded) return start(id, at, { decode: true });
    return giveUp(
      id,
      msg('breaks-off', 'its audio breaks off by {at}, of {length}', {
        at: formatClock(at),
        length: formatClock(length),
      }),
    );
  }
  announceEnd(true);
  const { ids, current } = queue.value;
  if (current.index + 1 < ids.length) skip(1);
  else if (!audio.ended) unload();
}

async function onError(): Promise<void> {
  const [id, at] = [nowPlaying.value, position.value];
  if (id === undefined) return;
  if (isDecoded) return giveUp(id, msg('not-playable', 'this browser cannot play it'));
  // A File goes stale once it is moved or its tags are written, so a fresh one gets a try. FFmpeg gets the next.
  const decode = retriedAt !== undefined && Math.abs(at - retriedAt) < 1;
  retriedAt = at;
  return start(id, at, { decode, paused: isPausedByUser });
}

/** Says why, and goes on with the queue. */
async function giveUp(id: number, reason: Message): Promise<void> {
  unload();
  announceEnd(false);
  const { signal } = loading;
  const [track] = await playerService.describe([id]);
  if (!track) toast(t('A track that has left the library was skipped.'));
  else {
    const { title } = track;
    toast(t('“{title}” could not be played: {reason}', { title, reason: translate(reason) }), { tone: 'error' });
  }
  if (signal.aborted) return;
  if (++failures < MOST_FAILURES) return skip(1);
  failures = 0;
  toast(t('The player stopped, as {count, number} tracks in a row could not be played.', { count: MOST_FAILURES }), {
    tone: 'error',
    action: { label: t('Go on'), run: () => skip(1) },
  });
}

async function announceStart(id: number): Promise<void> {
  announced = id;
  const [[track]] = await Promise.all([playerService.describe([id]), playerService.started(id)]);
  if (!track || announced !== id) return;
  const metadata = (navigator.mediaSession.metadata = new MediaMetadata(track));
  const src = await (track.albumId ? loadThumbnail('album', track.albumId) : loadThumbnail('item', id));
  if (src) metadata.artwork = [{ src }];
}

export async function resume(): Promise<void> {
  isPausedByUser = false;
  if (audio.src) return audio.play().catch(() => undefined);
  if (nowPlaying.value !== undefined && (await requireAccess('read'))) await start(nowPlaying.value);
}

export function pause(): void {
  isPausedByUser = true;
  audio.pause();
}

export function seek(seconds: number): void {
  audio.currentTime = position.value = seconds;
  noteCourse(seconds);
}

export const previous = (): void => (position.value > RESTART_AFTER || current.value.index === 0 ? seek(0) : skip(-1));

/** The browser knows no length of a file that was written to a pipe, which a scan has measured. */
async function showDuration(): Promise<void> {
  const [id, { signal }] = [nowPlaying.value, loading];
  duration.value = Number.isFinite(audio.duration) ? audio.duration : 0;
  if (audio.duration !== Infinity || id === undefined) return;
  const [track] = await playerService.describe([id]);
  if (!signal.aborted) duration.value ||= track?.length ?? 0;
}

const AUDIO_EVENTS: Record<string, () => unknown> = {
  playing() {
    failures = 0;
    if (announced === undefined && nowPlaying.value !== undefined) return announceStart(nowPlaying.value);
  },
  // Not only at `playing`, so that a track which is still being decoded can be paused.
  play: () => (isPlaying.value = true),
  pause: () => (isPlaying.value = false),
  timeupdate() {
    position.value = audio.currentTime;
    if (!audio.ended || isDecoded) noteCourse(audio.currentTime);
  },
  durationchange: showDuration,
  ended: onEnd,
  error: onError,
};

const MEDIA_KEYS: [MediaSessionAction, (details: MediaSessionActionDetails) => unknown][] = [
  ['play', resume],
  ['pause', pause],
  ['stop', clearQueue],
  ['nexttrack', () => skip(1)],
  ['previoustrack', previous],
  ['seekto', ({ seekTime = 0 }) => seek(seekTime)],
];

for (const [name, listener] of Object.entries(AUDIO_EVENTS)) audio.addEventListener(name, () => void attempt(listener));
for (const [action, run] of MEDIA_KEYS)
  navigator.mediaSession.setActionHandler(action, (details) => void attempt(() => run(details)));
onWorkerEvent<number[]>('enqueue', enqueue);

effect(() => {
  const { autoplay } = current.value;
  untracked(() => {
    const id = nowPlaying.value;
    announceEnd(false);
    unload();
    retriedAt = undefined;
    isPausedByUser = false;
    navigator.mediaSession.metadata = null;
    if (autoplay && id !== undefined) void attempt(() => start(id));
  });
});
