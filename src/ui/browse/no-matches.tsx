import type { VNode } from 'preact';
import { chooseFolder } from '../folder/open.js';
import { isScanning, rescan } from '../folder/scan.js';
import { Button } from '../shared/button.js';
import { EmptyState, ErrorState, Loading } from '../shared/states.js';
import { t, translate } from '../state/language.js';
import { navigate, setQuery } from '../state/route.js';
import type { LoadedRows } from './use-rows.js';

/** What stands in for a list that has no rows, or none yet. */
export function NoMatches({ rows: { data, error, search } }: { rows: LoadedRows }): VNode {
  const clear = <Button onClick={() => setQuery('')}>{t('Clear the search')}</Button>;
  if (!data) return error ? <ErrorState error={error} /> : <Loading />;
  if (data.total > 0) {
    return (
      <EmptyState icon="search" title={t('Nothing matches')} actions={clear}>
        {data.warning
          ? translate(data.warning)
          : t('Every word must match. Try fewer words, or put a comma between alternatives.')}
      </EmptyState>
    );
  }
  if (isScanning.value) return <Loading>{t('Reading your folder…')}</Loading>;
  if (search.kind === 'album') {
    return (
      <EmptyState
        icon="albums"
        title={t('No albums yet')}
        actions={<Button onClick={() => navigate('tracks')}>{t('Go to tracks')}</Button>}
      >
        {t('Tracks form an album once they have an album tag. Select some and edit them, or look them up in Import.')}
      </EmptyState>
    );
  }
  const actions = (
    <>
      <Button kind="primary" onClick={chooseFolder}>
        {t('Open another folder')}
      </Button>
      <Button onClick={() => navigate('import')}>{t('Import music')}</Button>
      <Button onClick={rescan}>{t('Scan again')}</Button>
    </>
  );
  return (
    <EmptyState icon="tracks" title={t('No music here yet')} actions={actions}>
      {t('Chard found no track in this folder or the folders inside it.')}
    </EmptyState>
  );
}
