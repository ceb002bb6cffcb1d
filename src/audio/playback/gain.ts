import type { FieldValue } from '../../library/fields.js';

/** What to multiply a track's samples by. */
export interface Gains {
  track: number;
  album: number;
}

/** R128 gains aim at -23 LUFS, and ReplayGain at -18. */
const R128_OFFSET = 5;
/** In dB. Other programs store up to +52 for silence, which would turn hiss into a roar. */
const MOST_GAIN = 24;

/** A track without one kind of gain takes the other. No gain lifts the peak over full scale, nor an unknown peak at all. */
export function gainsOf(get: (field: string) => FieldValue | undefined): Gains | undefined {
  function number(field: string): number | undefined {
    const value = get(field);
    return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
  }
  function factor(scope: keyof Gains): number | undefined {
    const r128 = number(`r128_${scope}_gain`);
    const gain = r128 === undefined ? number(`rg_${scope}_gain`) : r128 + R128_OFFSET;
    if (gain === undefined) return undefined;
    const peak = number(`rg_${scope}_peak`) || number('rg_track_peak') || 1;
    return Math.min(10 ** (Math.min(gain, MOST_GAIN) / 20), 1 / Math.abs(peak));
  }
  const [track, album] = [factor('track'), factor('album')];
  const either = track ?? album;
  return either === undefined ? undefined : { track: either, album: album ?? either };
}
