import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Sound } from '../../hosts/browser/services/sound.js';
import { formatClock, formatNumber } from '../shared/format.js';
import { t } from '../state/language.js';

/** The foot of the loudness chart, in LUFS. Its top is 0. */
const QUIETEST = -50;
/** From silence to full scale, rising in lightness, so that it reads without colour too. */
const SHADES = [
  [6, 8, 12],
  [46, 16, 84],
  [150, 28, 96],
  [232, 92, 48],
  [250, 196, 70],
  [255, 252, 224],
] as const;

/** A value on the upright axis, and its height as a share of the chart's. */
type Tick = [value: number, height: number];

function Chart(props: { name: string; title: string; ticks: Tick[]; children: ComponentChildren }): VNode {
  return (
    <figure class={`sound-chart ${props.name}`}>
      <figcaption class="muted">{props.title}</figcaption>
      <div class="sound-plot">
        {props.children}
        {props.ticks.map(([value, height]) => (
          <span key={value} class="muted" aria-hidden="true" style={{ bottom: `${100 * height}%` }}>
            {formatNumber(value)}
          </span>
        ))}
      </div>
    </figure>
  );
}

/** The area between the values and their mirror image. */
function outline(values: Float32Array): string {
  const edge = (sign: number): string[] =>
    Array.from(values, (value, n) => {
      const y = (sign * Math.min(1, value || 0)).toFixed(3);
      return `${n},${y} ${n + 1},${y}`;
    });
  const lower = edge(1).join(' ').split(' ').reverse();
  return [...edge(-1), ...lower].join(' ');
}

export function Waveform({ sound: { peaks, rms } }: { sound: Sound }): VNode {
  const label = t('Waveform: the peaks, and the mean level within them');
  return (
    <Chart name="waveform" title={t('Waveform')} ticks={[-1, 0, 1].map((value) => [value, (value + 1) / 2])}>
      <svg role="img" aria-label={label} viewBox={`0 -1 ${peaks.length} 2`} preserveAspectRatio="none">
        <polygon points={outline(peaks)} opacity={0.4} />
        <polygon points={outline(rms)} />
      </svg>
    </Chart>
  );
}

export function LoudnessChart({ sound: { curve, loudness } }: { sound: Sound }): VNode {
  const depthOf = (lufs: number): number => (lufs > QUIETEST ? Math.max(0, lufs / QUIETEST) : 1);
  const points = Array.from(curve, (lufs, n) => `${n / Math.max(1, curve.length - 1)},${depthOf(lufs)}`).join(' ');
  const ticks = [0, -20, -40].map((lufs): Tick => [lufs, 1 - depthOf(lufs)]);
  return (
    <Chart name="loudness" title={t('Loudness, in LUFS')} ticks={ticks}>
      <svg role="img" aria-label={t('Loudness over time')} viewBox="0 0 1 1" preserveAspectRatio="none">
        {loudness !== undefined && <line x1={0} x2={1} y1={depthOf(loudness)} y2={depthOf(loudness)} />}
        <polyline points={points} />
      </svg>
    </Chart>
  );
}

function shadeOf(level: number): number[] {
  // Music seldom comes within 15 dB of full scale in one band.
  const place = Math.min(1, level / 224) * (SHADES.length - 1);
  const [from, to] = [SHADES[Math.floor(place)]!, SHADES[Math.ceil(place)]!];
  return [...from.map((part, n) => part + (to[n]! - part) * (place % 1)), 255];
}

export function Spectrogram({ sound: { levels, bands, rate, cutOff } }: { sound: Sound }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const columns = levels.length / bands;
  useLayoutEffect(() => {
    const palette = Array.from({ length: 256 }, (_, level) => shadeOf(level));
    const image = new ImageData(columns, bands);
    levels.forEach((level, n) =>
      image.data.set(palette[level]!, 4 * ((bands - 1 - (n % bands)) * columns + Math.floor(n / bands))),
    );
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [levels]);
  const top = rate / 2000;
  const step = [1, 2, 5, 10, 20, 50].find((kHz) => top / kHz < 6) ?? 100;
  const ticks = Array.from({ length: Math.floor(top / step) + 1 }, (_, n): Tick => [n * step, (n * step) / top]);
  const label = cutOff
    ? t('Spectrum over time, with next to nothing above {frequency, number, ::.#} kHz', { frequency: cutOff / 1000 })
    : t('Spectrum over time, up to {frequency, number, ::.#} kHz', { frequency: top });
  return (
    <Chart name="spectrum" title={t('Spectrum, in kHz')} ticks={ticks}>
      <canvas ref={canvas} role="img" aria-label={label} width={columns} height={bands} />
    </Chart>
  );
}

export function TimeAxis({ seconds }: { seconds: number }): VNode {
  return (
    <div class="sound-times muted" aria-hidden="true">
      {[0, 0.25, 0.5, 0.75, 1].map((share) => (
        <span key={share}>{formatClock(share * seconds)}</span>
      ))}
    </div>
  );
}
