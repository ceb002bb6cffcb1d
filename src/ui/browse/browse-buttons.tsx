import './browse.css';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ModelKind } from '../../library/fields.js';
import { formatNumber } from '../../util/count.js';
import { Button } from '../shared/button.js';
import { Icon } from '../shared/icon.js';
import { Popover } from '../shared/popover.js';
import { useLoad } from '../shared/use-load.js';
import { navigate, query, route } from '../state/route.js';
import { hasTerm, withTerm } from './edit-query.js';
import { decadesOf, facetsOf, type Facet } from './facets.js';

const MOST_LISTED = 200;

/** Choosing a value writes its term into the search box, which is how the query language is learnt. */
export function BrowseButtons({ kind }: { kind: ModelKind }): VNode {
  const fields = {
    Artist: kind === 'item' ? 'artist' : 'albumartist',
    Genre: 'genres',
    Year: 'year',
    Format: 'format',
  };
  return (
    <div class="browse-buttons" role="group" aria-label="Browse">
      {Object.entries(fields).map(([label, field]) => (
        <Popover
          key={field}
          button={{ small: true, pressed: hasTerm(query.value, field), children: [label, <Icon name="down" />] }}
        >
          {(close) => (
            <Values kind={field === 'format' ? 'item' : kind} field={field} label={label.toLowerCase()} close={close} />
          )}
        </Popover>
      ))}
    </div>
  );
}

function Values({
  kind,
  field,
  label,
  close,
}: {
  kind: ModelKind;
  field: string;
  label: string;
  close: () => void;
}): VNode {
  const [text, setText] = useState('');
  const search = { kind, query: withTerm(query.value, field) };
  const { data, error } = useLoad(async (): Promise<Facet[]> => {
    const facets = await facetsOf(search, field, text, MOST_LISTED);
    if (field !== 'year') return facets;
    return [...(text ? [] : decadesOf(facets).reverse()), ...facets.sort((a, b) => Number(b.label) - Number(a.label))];
  }, [search.query, text]);
  const choose = (term?: string): void => {
    close();
    navigate(route.value.screen, { ...route.value.params, q: withTerm(query.value, field, term) });
  };
  return (
    <>
      <input
        class="popover-filter"
        type="text"
        aria-label={`Filter by ${label}`}
        placeholder={`Filter by ${label}`}
        ref={focusOnce}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
        onKeyDown={(event) => event.key === 'Enter' && data?.[0] && choose(data[0].term)}
      />
      {hasTerm(query.value, field) && (
        <Button kind="quiet" small icon="close" onClick={() => choose()}>
          Any {label}
        </Button>
      )}
      {data?.map(({ label, term, count }) => (
        <Button key={term} kind="quiet" small title={term} onClick={() => choose(term)}>
          <span class="truncate grow">{label}</span>
          <span class="muted">{formatNumber(count)}</span>
        </Button>
      ))}
      {(error ?? data?.length === 0) && (
        <p class="popover-note muted">{error?.message ?? 'None among these tracks.'}</p>
      )}
    </>
  );
}

/** The panel is rendered a moment before it shows, when it cannot take the focus yet. */
const focusOnce = (input: HTMLInputElement | null): void => void requestAnimationFrame(() => input?.focus());
