import type { VNode } from 'preact';
import { toMessage } from '../../i18n/message.js';
import { TRASH_FOLDER } from '../../util/path.js';
import { regainAccess } from '../folder/open.js';
import { Button } from '../shared/button.js';
import { confirm } from '../shared/dialog.js';
import { formatBytes } from '../shared/format.js';
import { EmptyState, ErrorState, Loading, Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { access, requireAccess } from '../state/access.js';
import { rich, t } from '../state/language.js';
import { toast } from '../state/toasts.js';
import { historyService } from './service.js';

const LISTED = 500;

async function emptyTrash(count: number): Promise<void> {
  if (!(await requireAccess())) return;
  const message = t(
    '{count, plural, one {# file} other {# files}} will be deleted for good. This is the one change that cannot be undone.',
    { count },
  );
  if (!(await confirm({ title: t('Empty the trash?'), message, action: t('Delete for good'), danger: true }))) return;
  const problems = await historyService.emptyTrash();
  if (!problems[0]) return;
  const reason = toMessage(problems[0]);
  toast(
    t('{count, plural, one {# file} other {# files}} could not be deleted. {reason}', {
      count: problems.length,
      reason,
    }),
    { tone: 'error' },
  );
}

function Contents(): VNode {
  const { data, error, reload } = useLoad(() => historyService.trash(LISTED), []);
  if (error) return <ErrorState error={error} onRetry={reload} />;
  if (!data) return <Loading />;
  const { files, count, bytes } = data;
  if (count === 0) {
    return (
      <EmptyState icon="trash" title={t('The trash is empty')}>
        {rich('Files that you delete wait in <code>{folder}</code>, inside the music folder, until you empty it.', {
          folder: TRASH_FOLDER,
        })}
      </EmptyState>
    );
  }
  const empty = (
    <Button kind="danger" icon="trash" onClick={() => emptyTrash(count)}>
      {t('Empty trash')}
    </Button>
  );
  return (
    <div class="stack history-list">
      <Notice actions={empty}>
        {rich(
          '{count, plural, one {# file} other {# files}}, {size}, in <code>{folder}</code>. To get a file back, undo the change that deleted it.',
          { count, size: formatBytes(bytes), folder: TRASH_FOLDER },
        )}
      </Notice>
      <ul class="card plain-list trash-files" aria-label={t('Files in the trash')}>
        {files.map(({ path, original, size }) => (
          <li key={path} title={path}>
            <span>{original}</span>
            <span class="muted">{formatBytes(size)}</span>
          </li>
        ))}
        {count > files.length && (
          <li class="muted">
            {t('and {count, plural, one {# more file} other {# more files}}', { count: count - files.length })}
          </li>
        )}
      </ul>
    </div>
  );
}

export function Trash(): VNode {
  if (access.value !== 'none') return <Contents />;
  return (
    <EmptyState
      icon="lock"
      title={t('The trash is in your music folder')}
      actions={<Button onClick={regainAccess}>{t('Show the trash')}</Button>}
    >
      {t('The browser will ask whether Chard may look there again.')}
    </EmptyState>
  );
}
