import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { BrowseButtons } from '../browse/browse-buttons.js';
import { MatchCount } from '../browse/match-count.js';
import { NoMatches } from '../browse/no-matches.js';
import { chooseSort, chosenSort } from '../browse/sorting.js';
import { useRows } from '../browse/use-rows.js';
import { TrackNotices } from '../folder/track-notices.js';
import { Screen } from '../shared/screen.js';
import { t } from '../state/language.js';
import { libraryService } from '../state/library.js';
import { query } from '../state/route.js';
import { attempt } from '../state/toasts.js';
import { ColumnChooser } from './column-chooser.js';
import { chosenFields } from './columns.js';
import { TrackTable } from './track-table.js';

export default function Tracks(): VNode {
  const rows = useRows({ kind: 'item', query: query.value, sort: chosenSort() }, chosenFields.value);
  const hasRows = rows.data !== undefined;
  useEffect(() => void (hasRows && attempt(libraryService.warmUp)), [hasRows]);
  const actions = (
    <>
      <BrowseButtons kind="item" />
      <ColumnChooser />
    </>
  );
  return (
    <Screen title={t('Tracks')} summary={<MatchCount rows={rows} />} actions={actions} fill>
      <TrackNotices />
      {rows.data?.count ? <TrackTable rows={rows} onSort={chooseSort} /> : <NoMatches rows={rows} />}
    </Screen>
  );
}
