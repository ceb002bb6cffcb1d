import type { VNode } from 'preact';
import type { Facet } from '../browse/facets.js';
import { formatNumber } from '../shared/format.js';
import { t } from '../state/language.js';
import { hrefOf } from '../state/route.js';

/** A bar chart whose every bar is a link to its tracks. */
export function Chart({ title, facets, upright }: { title: string; facets: Facet[]; upright?: boolean }): VNode {
  const most = Math.max(...facets.map(({ count }) => count));
  return (
    <section class={upright ? 'card stack chart upright' : 'card stack chart'} aria-label={title}>
      <h2>{title}</h2>
      {facets.length === 0 && <p class="muted">{t('No track has this tag yet.')}</p>}
      <div class="bars">
        {facets.map(({ label, term, count }) => (
          <a key={term} href={hrefOf('tracks', { q: term })} title={term} style={{ '--share': String(count / most) }}>
            <span class="truncate">{label}</span>
            <span class="bar" />
            <span class="muted">{formatNumber(count)}</span>
          </a>
        ))}
      </div>
    </section>
  );
}
