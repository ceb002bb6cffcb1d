import './sound.css';
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Sound, SoundService } from '../../hosts/browser/services/sound.js';
import { reasonOf } from '../../util/errors.js';
import { Button } from '../shared/button.js';
import { formatClock } from '../shared/format.js';
import { Loading, Notice } from '../shared/states.js';
import { t, translate } from '../state/language.js';
import { service } from '../state/worker.js';
import { LoudnessChart, Spectrogram, TimeAxis, Waveform } from './charts.js';

const soundService = service<SoundService>('sound');

/** A track's waveform, loudness and spectrum. The work is cancelled when this is no longer rendered. */
export default function SoundDetails({ id }: { id: number }): VNode {
  const [{ sound, error }, setState] = useState<{ sound?: Sound; error?: unknown }>({});
  const [tries, setTries] = useState(0);
  // A layout effect, so that the cancel of one track reaches the worker before the look at the next.
  useLayoutEffect(() => {
    let isWanted = true;
    setState({});
    soundService.look(id).then(
      (sound) => isWanted && setState({ sound }),
      (error: unknown) => isWanted && setState({ error }),
    );
    return () => {
      isWanted = false;
      // The library may have closed, which has cancelled it.
      soundService.cancel().catch(() => undefined);
    };
  }, [id, tries]);

  const retry = <Button onClick={() => setTries(tries + 1)}>{t('Try again')}</Button>;
  return (
    <div class="sound stack">
      {sound ? (
        <Measured sound={sound} />
      ) : error ? (
        <Notice tone="error" actions={retry}>
          {translate(reasonOf(error))}
        </Notice>
      ) : (
        <Loading>{t('Listening…')}</Loading>
      )}
    </div>
  );
}

function Measured({ sound }: { sound: Sound }): VNode {
  const { loudness, range, truePeak, cutOff, seconds, rate, channels, damage } = sound;
  const none = t('None');
  const figures = [
    [t('Loudness'), loudness === undefined ? none : t('{loudness, number, ::.0} LUFS', { loudness })],
    [t('Range'), range === undefined ? none : t('{range, number, ::.0} LU', { range })],
    [t('True peak'), truePeak > 0 ? t('{peak, number, ::.0} dBTP', { peak: 20 * Math.log10(truePeak) }) : none],
    [t('Cut-off'), cutOff ? t('{frequency, number, ::.#} kHz', { frequency: cutOff / 1000 }) : none],
  ];
  return (
    <>
      {damage && <Notice tone="warning">{t('This file is damaged: {reason}.', { reason: translate(damage) })}</Notice>}
      <dl class="sound-figures">
        {figures.map(([name, value]) => (
          <div key={name}>
            <dt class="muted">{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <div class="sound-charts">
        <Waveform sound={sound} />
        <LoudnessChart sound={sound} />
        <Spectrogram sound={sound} />
        <TimeAxis seconds={seconds} />
      </div>
      <small class="muted">
        {t('{length} at {rate, number} kHz, {channels, plural, =1 {mono} =2 {stereo} other {# channels}}.', {
          length: formatClock(seconds),
          rate: rate / 1000,
          channels,
        })}{' '}
        {cutOff && cutOff < 21_000 && t('A sharp cut-off is the usual trace of a lossy encoder, such as MP3.')}
      </small>
    </>
  );
}
