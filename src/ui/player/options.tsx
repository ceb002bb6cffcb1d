import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Playable } from '../../hosts/browser/services/player.js';
import type { Draft } from '../../operations/edit/types.js';
import { tappedTempo } from '../../util/taps.js';
import { maySave, save } from '../edit/save.js';
import { editService } from '../edit/service.js';
import { Button } from '../shared/button.js';
import { Segmented } from '../shared/fields.js';
import { readOnlyReason } from '../state/access.js';
import { t } from '../state/language.js';
import { gain, gainMode, gains } from './output.js';

/** A longer gap between taps, in milliseconds, starts the count again. */
const LONGEST_BEAT = 2500;

export function PlayerOptions({ track, close }: { track: Playable; close: () => void }): VNode {
  const showSound = async (): Promise<void> => {
    close();
    await (await import('../sound/dialog.js')).showSound([track.id]);
  };
  return (
    <div class="player-options">
      <h3>{t('Even out the volume')}</h3>
      <Segmented
        label={t('ReplayGain')}
        value={gainMode.value}
        options={[
          ['album', t('By album')],
          ['track', t('By track')],
          ['off', t('Off')],
        ]}
        onChange={(mode) => (gainMode.value = mode)}
      />
      <small class="muted" role="status">
        {describeGain(track)}
      </small>
      <h3>{t('Tempo')}</h3>
      <Tapping key={track.id} track={track} onSaved={close} />
      <hr />
      <Button kind="quiet" icon="waveform" onClick={showSound}>
        {t('Show the sound')}
      </Button>
    </div>
  );
}

function describeGain(track: Playable): string {
  if (gainMode.value === 'off') return t('Tracks play as loud as they are.');
  if (!track.gains) return t('This track has no gain yet. Select it, and choose Audio, then Measure loudness.');
  if (!gains.value) return t('Its gain is used from the next time that it starts.');
  return t('This track plays at {gain, number, ::sign-except-zero .0} dB.', { gain: 20 * Math.log10(gain.value) });
}

function Tapping({ track, onSaved }: { track: Playable; onSaved: () => void }): VNode {
  const [taps, setTaps] = useState<number[]>([]);
  const tapped = tappedTempo(taps);
  const tap = (time: number): void =>
    setTaps((earlier) => (time - (earlier.at(-1) ?? time) > LONGEST_BEAT ? [time] : [...earlier, time]));

  async function keep(): Promise<void> {
    const draft: Draft = { kind: 'item', ids: [track.id], fields: [{ type: 'set', field: 'bpm', text: `${tapped}` }] };
    const write = !readOnlyReason.value && (await editService.field(draft, 'bpm')).writes;
    if (!(await maySave(draft, write))) return;
    await save(draft, write);
    onSaved();
  }

  const stored = track.bpm ? t('{bpm, number} BPM', { bpm: track.bpm }) : t('Tap on each beat');
  return (
    <div class="row">
      {/* The beat is when the finger or key goes down. A click with no pointer comes from assistive technology. */}
      <button
        type="button"
        class="button"
        onPointerDown={({ timeStamp }) => tap(timeStamp)}
        onKeyDown={(event) => {
          if (event.key !== ' ' && event.key !== 'Enter') return;
          event.preventDefault();
          event.stopPropagation();
          if (!event.repeat) tap(event.timeStamp);
        }}
        onClick={({ detail, timeStamp }) => detail === 0 && tap(timeStamp)}
      >
        {t('Tap')}
      </button>
      <output class="grow" aria-label={t('Tempo')}>
        {tapped ? <strong>{t('{bpm, number} BPM', { bpm: tapped })}</strong> : <span class="muted">{stored}</span>}
      </output>
      <Button disabled={!tapped || tapped === track.bpm} onClick={keep}>
        {t('Save')}
      </Button>
    </div>
  );
}
