import './overview.css';
import type { VNode } from 'preact';
import { decadesOf, facetsOf } from '../browse/facets.js';
import { Button } from '../shared/button.js';
import { formatBytes, formatDuration, formatNumber } from '../shared/format.js';
import { Screen } from '../shared/screen.js';
import { EmptyState, ErrorState, Loading } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { t } from '../state/language.js';
import { navigate } from '../state/route.js';
import { settledRevision } from '../state/worker.js';
import { Chart } from './chart.js';
import { Health } from './health.js';
import { overviewService } from './service.js';

const EVERYTHING = { kind: 'item', query: '' } as const;
const MOST_BARS = 8;

const load = () =>
  Promise.all([
    overviewService.summary(),
    facetsOf(EVERYTHING, 'format', '', Infinity),
    facetsOf(EVERYTHING, 'year', '', Infinity).then(decadesOf),
    facetsOf(EVERYTHING, 'genres', '', MOST_BARS),
    overviewService.checks(),
  ]);

export default function Overview(): VNode {
  return (
    <Screen title={t('Overview')}>
      <Content />
    </Screen>
  );
}

function Content(): VNode {
  const { data, error, reload } = useLoad(load, [], settledRevision);
  if (!data) return error ? <ErrorState error={error} onRetry={reload} /> : <Loading />;
  const [summary, formats, decades, genres, checks] = data;
  if (summary.tracks === 0) {
    return (
      <EmptyState
        icon="overview"
        title={t('Nothing to sum up yet')}
        actions={<Button onClick={() => navigate('import')}>{t('Import music')}</Button>}
      >
        {t('Once the library has tracks, this page shows what it holds and what needs attention.')}
      </EmptyState>
    );
  }
  const figures = [
    [t('Tracks'), formatNumber(summary.tracks)],
    [t('Albums'), formatNumber(summary.albums)],
    [t('Artists'), formatNumber(summary.artists)],
    [t('Playing time'), formatDuration(summary.seconds)],
    [t('On disk'), formatBytes(summary.bytes)],
  ];
  return (
    <div class="overview">
      <dl class="figures">
        {figures.map(([name, figure]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
      <Health checks={checks} />
      <div class="charts">
        <Chart title={t('Decades')} facets={decades} upright />
        <Chart title={t('Genres')} facets={genres} />
        <Chart title={t('Formats')} facets={formats} />
      </div>
    </div>
  );
}
