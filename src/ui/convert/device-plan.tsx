import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Problem } from '../../changes/types.js';
import type { DeviceChoice, DeviceComparison, KnownDevice } from '../../hosts/browser/services/devices.js';
import type { DeviceAction } from '../../operations/convert/device/preview.js';
import { reasonOf } from '../../util/errors.js';
import { Button } from '../shared/button.js';
import { confirm } from '../shared/dialog.js';
import { formatBytes } from '../shared/format.js';
import { Loading, Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { access, requireAccess } from '../state/access.js';
import { phrase, t, translate } from '../state/language.js';
import { toast } from '../state/toasts.js';
import { settledRevision } from '../state/worker.js';
import { ProblemList } from './problems.js';
import { devicesService } from './service.js';

const ACTIONS: Record<DeviceAction, string> = {
  convert: phrase('Convert'),
  copy: phrase('Copy'),
  cover: phrase('Cover'),
  remove: phrase('Remove'),
};

/** By device. A run goes on while another screen is shown. */
const runs = signal<Record<string, { isRunning: boolean; problems: Problem[] }>>({});

function Troubles({
  tone,
  title,
  problems,
}: {
  tone: 'warning' | 'error';
  title: string;
  problems: Problem[];
}): VNode | null {
  if (problems.length === 0) return null;
  return (
    <Notice tone={tone}>
      <strong>{title}</strong>
      <ProblemList label={title} problems={problems} />
    </Notice>
  );
}

function Lines({ lines, total }: DeviceComparison): VNode {
  return (
    <ul class="plain-list device-lines" aria-label={t('Files')} tabIndex={0}>
      {lines.map(({ action, path, replaces }) => (
        <li key={path}>
          <span class={action === 'remove' ? 'badge remove' : 'badge'}>
            {replaces ? t('Update') : t(ACTIONS[action])}
          </span>
          <span>{path}</span>
        </li>
      ))}
      {total > lines.length && <li class="muted">{t('and {count, number} more', { count: total - lines.length })}</li>}
    </ul>
  );
}

/** What copying would do, and the button that does it. */
export function DevicePlan({ device: { id, handle }, choice }: { device: KnownDevice; choice: DeviceChoice }): VNode {
  const { isRunning = false, problems = [] } = runs.value[id] ?? {};
  const asked = JSON.stringify(choice);
  const { data, error, reload } = useLoad(
    async () => {
      const isAllowed = access.value !== 'none' && (await handle.queryPermission({ mode: 'readwrite' })) === 'granted';
      return {
        asked,
        isAllowed,
        comparison: isAllowed && !isRunning ? await devicesService.compare(id, choice) : undefined,
      };
    },
    [asked, isRunning, access.value],
    settledRevision,
  );
  const comparison = error || isRunning ? undefined : data?.comparison;
  // A device that is still away is said once.
  const lastProblems = problems.filter(({ message }) => !error || message !== reasonOf(error).message);

  async function allow(): Promise<void> {
    if (await requireAccess('read')) await handle.requestPermission({ mode: 'readwrite' });
    reload();
  }

  async function copy({ plan, counts: { remove: count } }: DeviceComparison): Promise<void> {
    const question = {
      title: t('Remove {count, plural, one {# file} other {# files}} from “{name}”?', { count, name: handle.name }),
      message: t('They are copies that Chard put there, and do not go to a trash. Your library stays as it is.'),
      action: t('Remove and copy'),
      danger: true,
    };
    if (count > 0 && !(await confirm(question))) return;
    const ending = devicesService.copy(plan);
    let troubles: Problem[] = [];
    runs.value = { ...runs.value, [id]: { isRunning: true, problems: [] } };
    try {
      const { summary, cancelled, ...outcome } = await ending;
      troubles = [...outcome.problems, ...outcome.warnings];
      const isWhole = !cancelled && outcome.problems.length === 0;
      toast(isWhole ? summary : t('{summary}. Not all was copied.', { summary }), {
        tone: isWhole || cancelled ? undefined : 'error',
      });
    } finally {
      runs.value = { ...runs.value, [id]: { isRunning: false, problems: troubles } };
    }
  }

  function body(): VNode {
    if (isRunning) return <Loading>{t('Copying. Leave the device plugged in, and go on with other things.')}</Loading>;
    if (error) return <Notice tone="error">{translate(reasonOf(error))}</Notice>;
    if (data && !data.isAllowed)
      return (
        <Notice actions={<Button onClick={allow}>{t('Allow')}</Button>}>
          {t('Chard needs your permission to read your music and to change “{name}”.', { name: handle.name })}
        </Notice>
      );
    if (!comparison) return <Loading>{t('Comparing with the device…')}</Loading>;
    const { counts, bytes, total, kept, unknown, seemsAway } = comparison;
    const told = new Set(problems.map(({ message }) => message));
    return (
      <>
        <p role="status">
          <strong>
            {total === 0
              ? t('The device is in step.')
              : t('{convert, number} to convert, {copy, number} to copy, {remove, number} to remove.', {
                  convert: counts.convert,
                  copy: counts.copy,
                  remove: counts.remove,
                })}
          </strong>{' '}
          {t('{count, plural, one {# track is} other {# tracks are}} up to date.', { count: counts.unchanged })}{' '}
          {bytes.written > 0 && t('About {size} to write.', { size: formatBytes(bytes.written) })}
        </p>
        {seemsAway && (
          <Notice tone="warning">
            {t('This folder is empty, though music was copied to it before. Is the device plugged in?')}
          </Notice>
        )}
        <Troubles
          tone="error"
          title={t('Cannot be copied')}
          problems={comparison.problems.filter(({ message }) => !told.has(message))}
        />
        <Troubles tone="warning" title={t('Left as they are')} problems={kept} />
        <Troubles
          tone="warning"
          title={t('In the playlist, but not in the library')}
          problems={unknown.map((message) => ({ message }))}
        />
        {total > 0 && <Lines {...comparison} />}
      </>
    );
  }

  return (
    <section class="card stack" aria-label={t('What will happen')}>
      <div class="row">
        <h2>{t('What will happen')}</h2>
        <span class="grow" />
        <Button kind="quiet" disabled={isRunning} onClick={reload}>
          {t('Compare again')}
        </Button>
        <Button
          kind="primary"
          disabled={!comparison || data?.asked !== asked}
          onClick={() => comparison && copy(comparison)}
        >
          {t('Copy to the device')}
        </Button>
      </div>
      <Troubles tone="error" title={t('In the last run')} problems={lastProblems} />
      {body()}
    </section>
  );
}
