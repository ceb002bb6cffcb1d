import type { VNode } from 'preact';
import { t } from '../state/language.js';

const FOLDER = import.meta.env.FFMPEG_FOLDER as string;

export function LicenceCard(): VNode {
  const links = [
    [`${FOLDER}/NOTICE.txt`, t('Notice')],
    [`${FOLDER}/COPYING.txt`, t('Licence')],
    ['https://github.com/ffmpegwasm/ffmpeg.wasm', t('Source code')],
  ];
  return (
    <section class="card stack">
      <h2>{t('FFmpeg')}</h2>
      <p class="muted">
        {t(
          'Chard runs FFmpeg to decode and convert audio. It is a separate program, under the GNU General Public License, version 2 or later, with no warranty. It is fetched on first use (10 MB), and then works offline.',
        )}
      </p>
      <div class="row">
        {links.map(([href, label]) => (
          <a key={href} class="button" href={href} target="_blank" rel="noreferrer">
            {label}
          </a>
        ))}
      </div>
    </section>
  );
}
