import './browse.css';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ModelKind } from '../../library/fields.js';
import { reasonOf } from '../../util/errors.js';
import { Button } from '../shared/button.js';
import { formatNumber } from '../shared/format.js';
import { Icon } from '../shared/icon.js';
import { Popover } from '../shared/popover.js';
import { useLoad } from '../shared/use-load.js';
import { t, translate } from '../state/language.js';
import { navigate, query, route } from '../state/route.js';
import { hasTerm, withTerm } from './edit-query.js';
import { decadesOf, facetsOf, type Facet } from './facets.js';

const MOST_LISTED = 200;

/** Choosing a value writes its term into the search box, which is how the query language is learnt. */
export function BrowseButtons({ kind }: { kind: ModelKind }): VNode {
  const fields = [
    {
      field: kind === 'item' ? 'artist' : 'albumartist',
      label: t('Artist'),
      filter: t('Filter by artist'),
      any: t('Any artist'),
    },
    { field: 'genres', label: t('Genre'), filter: t('Filter by genre'), any: t('Any genre') },
    { field: 'year', label: t('Year'), filter: t('Filter by year'), any: t('Any year') },
    { field: 'format', label: t('Format'), filter: t('Filter by format'), any: t('Any format') },
  ];
  return (
    <div class="browse-buttons" role="group" aria-label={t('Browse')}>
      {fields.map(({ field, label, ...words }) => (
        <Popover
          key={field}
          button={{ small: true, pressed: hasTerm(query.value, field), children: [label, <Icon name="down" />] }}
        >
          {(close) => <Values kind={field === 'format' ? 'item' : kind} field={field} {...words} close={close} />}
        </Popover>
      ))}
    </div>
  );
}

interface ValuesProps {
  kind: ModelKind;
  field: string;
  /** The name of the filter box. */
  filter: string;
  /** The text of the button that takes the field's term away. */
  any: string;
  close: () => void;
}

function Values({ kind, field, filter, any, close }: ValuesProps): VNode {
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
        aria-label={filter}
        placeholder={filter}
        ref={focusOnce}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
        onKeyDown={(event) => event.key === 'Enter' && data?.[0] && choose(data[0].term)}
      />
      {hasTerm(query.value, field) && (
        <Button kind="quiet" small icon="close" onClick={() => choose()}>
          {any}
        </Button>
      )}
      {data?.map(({ label, term, count }) => (
        <Button key={term} kind="quiet" small title={term} onClick={() => choose(term)}>
          <span class="truncate grow">{label}</span>
          <span class="muted">{formatNumber(count)}</span>
        </Button>
      ))}
      {(error ?? data?.length === 0) && (
        <p class="popover-note muted">{error ? translate(reasonOf(error)) : t('None among these tracks.')}</p>
      )}
    </>
  );
}

/** The panel is rendered a moment before it shows, when it cannot take the focus yet. */
const focusOnce = (input: HTMLInputElement | null): void => void requestAnimationFrame(() => input?.focus());
