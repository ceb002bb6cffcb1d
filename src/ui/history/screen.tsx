import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { countOf, formatNumber } from '../../util/count.js';
import { Segmented } from '../shared/fields.js';
import { Button } from '../shared/button.js';
import { Screen } from '../shared/screen.js';
import { EmptyState, ErrorState, Loading } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { navigate } from '../state/route.js';
import { BatchCard } from './batch-card.js';
import { historyService } from './service.js';
import { Trash } from './trash.js';
import './history.css';

const VIEWS = [
  ['changes', 'Changes'],
  ['trash', 'Trash'],
] as const;

function Limits(): VNode | null {
  const { data } = useLoad(() => historyService.limits(), []);
  if (!data) return null;
  return (
    <p class="muted history-limits">
      History keeps the last {formatNumber(data.batches)} changes, up to {formatNumber(data.steps)} steps and{' '}
      {data.bytes / 2 ** 20} MiB of undo data. Older ones stay in effect, and can no longer be undone.
    </p>
  );
}

export default function HistoryScreen(): VNode {
  const [view, setView] = useState<'changes' | 'trash'>('changes');
  const { data: batches, error, reload } = useLoad(() => historyService.batches(), []);

  function changes(): VNode {
    if (error) return <ErrorState error={error} onRetry={reload} />;
    if (!batches) return <Loading />;
    if (batches.length === 0) {
      const organize = <Button onClick={() => navigate('organize')}>Organize your files</Button>;
      return (
        <EmptyState icon="history" title="No changes yet" actions={organize}>
          Every move, edit, import and removal is listed here, and can be undone, even after a restart.
        </EmptyState>
      );
    }
    return (
      <>
        <ol class="plain-list history-list" aria-label="Changes, newest first">
          {batches.map((batch, n) => (
            <BatchCard key={batch.id} batch={batch} isNewest={n === 0} />
          ))}
        </ol>
        <Limits />
      </>
    );
  }

  return (
    <Screen
      title="History"
      summary={batches && batches.length > 0 && countOf(batches.length, 'change')}
      actions={<Segmented label="Show" value={view} onChange={setView} options={VIEWS} />}
    >
      {view === 'trash' ? <Trash /> : changes()}
    </Screen>
  );
}
