import type { VNode } from 'preact';
import { BrowseButtons } from '../browse/browse-buttons.js';
import { MatchCount } from '../browse/match-count.js';
import { NoMatches } from '../browse/no-matches.js';
import { chooseSort, chosenSort } from '../browse/sorting.js';
import { useRows } from '../browse/use-rows.js';
import { Screen } from '../shared/screen.js';
import { phrase, t } from '../state/language.js';
import { query } from '../state/route.js';
import { AlbumGrid, CARD_FIELDS } from './album-grid.js';

const ORDERS = [
  { label: phrase('By artist'), sort: undefined },
  { label: phrase('By title'), sort: { field: 'album', descending: false } },
  { label: phrase('Newest first'), sort: { field: 'year', descending: true } },
  { label: phrase('Last added'), sort: { field: 'added', descending: true } },
];

export default function Albums(): VNode {
  const sort = chosenSort();
  const rows = useRows({ kind: 'album', query: query.value, sort }, CARD_FIELDS);
  const actions = (
    <>
      <BrowseButtons kind="album" />
      <select
        class="album-order"
        aria-label={t('Order')}
        onChange={(event) => chooseSort(ORDERS[event.currentTarget.selectedIndex]?.sort)}
      >
        {ORDERS.map((order) => (
          <option key={order.label} selected={order.sort?.field === sort?.field}>
            {t(order.label)}
          </option>
        ))}
      </select>
    </>
  );
  return (
    <Screen title={t('Albums')} summary={<MatchCount rows={rows} />} actions={actions} fill>
      {rows.data?.count ? <AlbumGrid rows={rows} /> : <NoMatches rows={rows} />}
    </Screen>
  );
}
