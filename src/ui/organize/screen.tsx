import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { PathFormat } from '../../config/types.js';
import type { Draft, Summary } from '../../hosts/browser/organize/types.js';
import type { Message } from '../../i18n/message.js';
import { Button } from '../shared/button.js';
import { confirm } from '../shared/dialog.js';
import { download } from '../shared/files.js';
import { Screen } from '../shared/screen.js';
import { ErrorState, Loading } from '../shared/states.js';
import { toastOutcome } from '../shared/undo.js';
import { useLoad } from '../shared/use-load.js';
import { readOnlyReason, requireAccess } from '../state/access.js';
import { t, translate } from '../state/language.js';
import { query } from '../state/route.js';
import { toast } from '../state/toasts.js';
import { revision, settledRevision } from '../state/worker.js';
import { tidyTracks } from '../tidy/scope.js';
import { Notices } from './notices.js';
import './organize.css';
import { Results, WHOLE_LIST } from './results.js';
import { RuleList } from './rule-list.js';
import { editedRules, formatsOf, holdGarbled, holdUntitled, isApplying, numberCollisions, rulesOf } from './rules.js';
import { organizeService } from './service.js';
import { usePreview } from './use-preview.js';

export default function OrganizeScreen(): VNode {
  const { data: saved, error, reload } = useLoad(() => organizeService.formats(), []);
  if (saved) return <Organize saved={saved} />;
  return <Screen title={t('Organize')}>{error ? <ErrorState error={error} onRetry={reload} /> : <Loading />}</Screen>;
}

function describe({ counts: { moves, held, stays } }: Summary): string {
  if (moves + held === 0)
    return stays ? t('{count, plural, one {# track} other {# tracks}}, all in place', { count: stays }) : '';
  const parts = [t('{count, plural, one {# track} other {# tracks}} to move', { count: moves })];
  if (held) parts.push(t('{count, number} held back', { count: held }));
  if (stays) parts.push(t('{count, number} in place', { count: stays }));
  return parts.join(' · ');
}

/** A mistake in a format would end up in file names, so it has to be meant. */
function acceptsMistakes(warnings: readonly Message[]): Promise<boolean> {
  const message = (
    <div class="stack">
      {warnings.slice(0, 5).map((warning) => (
        <p key={warning.message}>{translate(warning)}</p>
      ))}
      <p>{t('What Chard cannot read goes into the file names just as you typed it.')}</p>
    </div>
  );
  return confirm({ title: t('A path format has a mistake'), message, action: t('Move the files anyway') });
}

function Organize({ saved }: { saved: readonly PathFormat[] }): VNode {
  const rules = editedRules.value ?? rulesOf(saved);
  const draft: Draft = {
    query: query.value,
    formats: formatsOf(rules),
    numberCollisions: numberCollisions.value,
    holdUntitled: holdUntitled.value,
    holdGarbled: holdGarbled.value,
  };
  const [view, setView] = useState(WHOLE_LIST);
  const preview = usePreview(draft, view);
  const { summary, isSettled } = preview;
  const isEdited = JSON.stringify(draft.formats) !== JSON.stringify(saved);
  const hasBlank = draft.formats.some(({ template }) => !template.trim());

  // The edits are dropped once the config has caught up with them, so that later changes to it show here.
  useLayoutEffect(() => {
    if (!isEdited && draft.formats.length === rules.length) editedRules.value = undefined;
  }, [JSON.stringify(saved)]);

  // Each change to the library begins the count again, so it cannot end while a job keeps making them.
  const isOvertaken = !isSettled && !isApplying.value && revision.value !== settledRevision.value;
  const waiting = isOvertaken ? t('Waiting for other work to end or be paused') : undefined;
  const whyOff =
    readOnlyReason.value ??
    (isApplying.value ? t('The files are being moved') : undefined) ??
    (hasBlank ? t('A path format is empty') : undefined) ??
    waiting ??
    (!isSettled ? t('The preview is not ready') : summary?.counts.moves ? undefined : t('There is nothing to move'));

  async function apply(): Promise<void> {
    if (!(await requireAccess())) return;
    if (summary?.warnings.length && !(await acceptsMistakes(summary.warnings))) return;
    isApplying.value = true;
    const { outcome, tracks } = await organizeService.apply(draft).finally(() => (isApplying.value = false));
    toastOutcome(t('Moved {count, plural, one {# track} other {# tracks}}', { count: tracks }), outcome);
  }

  async function save(): Promise<void> {
    await organizeService.saveFormats(draft.formats);
    toast(t('The path formats are saved. Imports and edits follow them too.'));
  }

  const actions = (
    <>
      <Button
        icon="download"
        disabled={!isSettled || !summary?.counts.all}
        onClick={async () => download('chard-plan.csv', await organizeService.csv(draft))}
      >
        {t('Save as CSV')}
      </Button>
      <Button kind="primary" icon="check" disabled={!!whyOff} title={whyOff} onClick={apply}>
        {t('Apply')}
      </Button>
    </>
  );
  const formatActions = isEdited && (
    <>
      <Button kind="quiet" small icon="undo" onClick={() => (editedRules.value = undefined)}>
        {t('Revert')}
      </Button>
      <Button small title={t('Apply saves them too')} disabled={hasBlank || !!preview.error} onClick={save}>
        {t('Save formats')}
      </Button>
    </>
  );
  const status = hasBlank
    ? t('A path format is empty')
    : (waiting ?? (!isSettled && !preview.error && summary ? t('Counting…') : summary && describe(summary)));
  return (
    <Screen title={t('Organize')} fill summary={preview.error ? '' : status} actions={actions}>
      <RuleList
        rules={rules}
        onChange={(edited) => (editedRules.value = edited)}
        counts={summary && new Map(summary.byRule)}
        shown={view.kind === 'list' ? view.rule : undefined}
        onShow={(rule) => setView({ kind: 'list', filter: 'all', rule })}
        actions={formatActions}
      />
      <Notices
        preview={preview}
        onShowHeld={() => setView({ kind: 'list', filter: 'held' })}
        onTidyHeld={async () => tidyTracks(await organizeService.held(draft))}
      />
      <Results draft={draft} view={view} onView={setView} preview={preview} />
    </Screen>
  );
}
