import './player.css';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Cover } from '../albums/cover.js';
import { Button } from '../shared/button.js';
import { formatClock } from '../shared/format.js';
import { Icon } from '../shared/icon.js';
import { Popover } from '../shared/popover.js';
import { useLoad } from '../shared/use-load.js';
import { t } from '../state/language.js';
import { hrefOf } from '../state/route.js';
import { attempt } from '../state/toasts.js';
import { PlayerOptions } from './options.js';
import { volume } from './output.js';
import { duration, isPlaying, pause, playerService, position, previous, resume, seek } from './playback.js';
import { clearQueue, dequeue, nowPlaying, queue, skip, skipTo } from './queue.js';

const MOST_LISTED = 50;

export default function Player(): VNode | null {
  useEffect(() => {
    void attempt(() => playerService.listen());
    return clearQueue;
  }, []);
  return nowPlaying.value === undefined ? null : <Bar id={nowPlaying.value} />;
}

function Bar({ id }: { id: number }): VNode {
  const { data: [track] = [] } = useLoad(() => playerService.describe([id]), [id]);
  const { ids, current } = queue.value;
  return (
    <section class="player" aria-label={t('Player')}>
      <div class="player-track">
        {track && (
          <Cover
            key={track.albumId ?? -track.id}
            kind={track.albumId ? 'album' : 'item'}
            id={track.albumId ?? track.id}
            name={track.album}
          />
        )}
        <div class="grow">
          <strong class="truncate">{track?.title}</strong>
          <small class="truncate muted">
            {track?.albumId ? (
              <a href={hrefOf('album', { id: String(track.albumId) })}>
                {track.artist} · {track.album}
              </a>
            ) : (
              track?.artist
            )}
          </small>
        </div>
      </div>
      <div class="player-buttons">
        <Button kind="quiet" icon="previous" label={t('Previous')} onClick={previous} />
        <Button
          kind="primary"
          icon={isPlaying.value ? 'pause' : 'play'}
          label={isPlaying.value ? t('Pause') : t('Play')}
          onClick={isPlaying.value ? pause : resume}
        />
        <Button
          kind="quiet"
          icon="next"
          label={t('Next')}
          disabled={current.index + 1 >= ids.length}
          onClick={() => skip(1)}
        />
      </div>
      <Position />
      <label class="player-volume muted">
        <Icon name="volume" />
        <input
          type="range"
          aria-label={t('Volume')}
          max={1}
          step={0.05}
          value={volume.value}
          onInput={(event) => (volume.value = event.currentTarget.valueAsNumber)}
        />
      </label>
      <Popover button={{ kind: 'quiet', icon: 'settings', label: t('Loudness and tempo') }}>
        {(close) => track && <PlayerOptions track={track} close={close} />}
      </Popover>
      <Popover button={{ kind: 'quiet', icon: 'queue', label: t('Show the queue') }}>{() => <UpNext />}</Popover>
      <Button kind="quiet" icon="close" label={t('Stop and close the player')} onClick={clearQueue} />
    </section>
  );
}

function Position(): VNode {
  return (
    <div class="player-position muted">
      {formatClock(position.value)}
      <input
        type="range"
        aria-label={t('Position')}
        aria-valuetext={formatClock(position.value)}
        max={duration.value}
        step="any"
        value={position.value}
        onInput={(event) => seek(event.currentTarget.valueAsNumber)}
      />
      {formatClock(duration.value)}
    </div>
  );
}

function UpNext(): VNode {
  const { ids, current } = queue.value;
  const first = current.index + 1;
  const { data = [] } = useLoad(() => playerService.describe(ids.slice(first, first + MOST_LISTED)), [ids, first]);
  const more = ids.length - first - MOST_LISTED;
  return (
    <>
      <h3>{first < ids.length ? t('Up next') : t('Nothing follows this track')}</h3>
      <ol class="plain-list up-next">
        {data.map((track, offset) => (
          <li key={offset}>
            <Button kind="quiet" small onClick={() => skipTo(first + offset)}>
              <span class="truncate">
                {track?.title ?? t('A removed track')} <span class="muted">{track?.artist}</span>
              </span>
            </Button>
            <Button
              kind="quiet"
              small
              icon="close"
              label={track ? t('Take {title} out of the queue', { title: track.title }) : t('Take it out of the queue')}
              onClick={() => dequeue(first + offset)}
            />
          </li>
        ))}
      </ol>
      {more > 0 && <h3>{t('and {more, number} more', { more })}</h3>}
    </>
  );
}
