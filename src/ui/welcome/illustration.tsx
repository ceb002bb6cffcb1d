import type { VNode } from 'preact';
import { t } from '../state/language.js';

const RENAMES = [
  ['new stuff/track01 (1).mp3', 'Blue Harbour/Low Tide/01 Salt.mp3'],
  ['BH_lowtide_02_FINAL.mp3', 'Blue Harbour/Low Tide/02 Driftwood.mp3'],
  ['Unknown Album/07.flac', 'Paper Moth/Lantern/07 Wick.flac'],
];

/** Turn, size and stem colour of each leaf of the bunch. */
const LEAVES = [
  [-42, 0.8, '#f08a3c', '#1d5236'],
  [42, 0.82, '#f3ead2', '#1d5236'],
  [-21, 0.95, '#f6c453', '#276b44'],
  [22, 0.97, '#ff85ad', '#276b44'],
  [0, 1.1, '#f0437c', '#348552'],
] as const;

const BLADE =
  'M0-120C-30-122-52-140-56-168C-74-186-68-214-72-236C-80-264-60-284-56-308C-46-340-20-352 0-376C20-352 46-340 56-308C60-284 80-264 72-236C68-214 74-186 56-168C52-140 30-122 0-120Z';
const VEINS = [-140, -185, -230, -272].map((y, n) => {
  const reach = [44, 54, 50, 34][n];
  return `M0 ${y}q-10-26-${reach}-48M0 ${y}q10-26 ${reach}-48`;
});

export function Illustration(): VNode {
  return (
    <div class="illustration" aria-hidden="true">
      <svg viewBox="-290 -430 580 430">
        {LEAVES.map(([turn, size, stem, blade]) => (
          <g key={turn} transform={`rotate(${turn}) scale(${size})`}>
            <path d={BLADE} fill={blade} stroke="#12261d" stroke-width="3" />
            <path d={VEINS.join('')} fill="none" stroke={stem} stroke-width="2.5" stroke-linecap="round" />
            <path d="M-11 20C-9-90-5-220 0-345C5-220 9-90 11 20Z" fill={stem} />
          </g>
        ))}
      </svg>
      <div class="illustration-card mono">
        <div class="illustration-template">
          <b>{t('$albumartist')}</b>/<b>{t('$album')}</b>/<b>{t('$track')}</b> <b>{t('$title')}</b>
        </div>
        {RENAMES.map(([from, to]) => (
          <div key={from}>
            <div class="muted truncate">{from}</div>
            <div class="illustration-new truncate">→ {to}</div>
          </div>
        ))}
      </div>
    </div>
  );
}
