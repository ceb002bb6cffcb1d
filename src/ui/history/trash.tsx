import type { VNode } from 'preact';
import { countOf } from '../../util/count.js';
import { TRASH_FOLDER } from '../../util/path.js';
import { regainAccess } from '../folder/open.js';
import { Button } from '../shared/button.js';
import { confirm } from '../shared/dialog.js';
import { formatBytes } from '../shared/format.js';
import { EmptyState, ErrorState, Loading, Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { access, requireAccess } from '../state/access.js';
import { toast } from '../state/toasts.js';
import { historyService } from './service.js';

const LISTED = 500;

async function emptyTrash(count: number): Promise<void> {
  if (!(await requireAccess())) return;
  const message = `${countOf(count, 'file')} will be deleted for good. This is the one change that cannot be undone.`;
  if (!(await confirm({ title: 'Empty the trash?', message, action: 'Delete for good', danger: true }))) return;
  const [first, ...others] = await historyService.emptyTrash();
  if (first) toast(`${countOf(others.length + 1, 'file')} could not be deleted. ${first}`, { tone: 'error' });
}

function Contents(): VNode {
  const { data, error, reload } = useLoad(() => historyService.trash(LISTED), []);
  if (error) return <ErrorState error={error} onRetry={reload} />;
  if (!data) return <Loading />;
  const { files, count, bytes } = data;
  if (count === 0) {
    return (
      <EmptyState icon="trash" title="The trash is empty">
        Files that you delete wait in <code>{TRASH_FOLDER}</code>, inside the music folder, until you empty it.
      </EmptyState>
    );
  }
  const empty = (
    <Button kind="danger" icon="trash" onClick={() => emptyTrash(count)}>
      Empty trash
    </Button>
  );
  return (
    <div class="stack history-list">
      <Notice actions={empty}>
        {countOf(count, 'file')}, {formatBytes(bytes)}, in <code>{TRASH_FOLDER}</code>. To get a file back, undo the
        change that deleted it.
      </Notice>
      <ul class="card plain-list trash-files" aria-label="Files in the trash">
        {files.map(({ path, original, size }) => (
          <li key={path} title={path}>
            <span>{original}</span>
            <span class="muted">{formatBytes(size)}</span>
          </li>
        ))}
        {count > files.length && <li class="muted">and {countOf(count - files.length, 'more file')}</li>}
      </ul>
    </div>
  );
}

export function Trash(): VNode {
  if (access.value !== 'none') return <Contents />;
  return (
    <EmptyState
      icon="lock"
      title="The trash is in your music folder"
      actions={<Button onClick={regainAccess}>Show the trash</Button>}
    >
      The browser will ask whether Chard may look there again.
    </EmptyState>
  );
}
