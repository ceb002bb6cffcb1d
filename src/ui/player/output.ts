import { computed, effect, signal } from '@preact/signals';
import type { Gains } from '../../audio/playback/gain.js';
import { preference } from '../state/preferences.js';

export const audio = new Audio();

export const volume = preference('volume', 1);
export const gainMode = preference<keyof Gains | 'off'>('gain', 'album');
/** Of the track that is loaded, as they were when it began: an analysis that ends meanwhile causes no jump. */
export const gains = signal<Gains | undefined>();
export const gain = computed(() => (gainMode.value === 'off' ? 1 : (gains.value?.[gainMode.value] ?? 1)));

/** An element's volume ends at 1. The way past that is set up only for the first track that needs it. */
let amplifier: GainNode | undefined;

function connectAmplifier(): GainNode {
  const context = new AudioContext({ latencyHint: 'playback' });
  const node = new GainNode(context);
  context.createMediaElementSource(audio).connect(node).connect(context.destination);
  audio.addEventListener('play', () => void context.resume());
  // A running context keeps the sound card awake.
  audio.addEventListener('pause', () => audio.ended || void context.suspend());
  return node;
}

effect(() => {
  const level = volume.value * gain.value;
  audio.volume = Math.min(1, level);
  if (level > 1) amplifier ??= connectAmplifier();
  if (amplifier) amplifier.gain.value = Math.max(1, level);
});
