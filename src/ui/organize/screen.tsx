import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { PathFormat } from '../../config/types.js';
import type { Draft, Summary } from '../../operations/organize/types.js';
import { countOf, formatNumber } from '../../util/count.js';
import { Button } from '../shared/button.js';
import { confirm } from '../shared/dialog.js';
import { download } from '../shared/files.js';
import { Screen } from '../shared/screen.js';
import { ErrorState, Loading } from '../shared/states.js';
import { toastOutcome } from '../shared/undo.js';
import { useLoad } from '../shared/use-load.js';
import { readOnlyReason, requireAccess } from '../state/access.js';
import { query } from '../state/route.js';
import { toast } from '../state/toasts.js';
import { job } from '../state/worker.js';
import { Notices } from './notices.js';
import './organize.css';
import { Results, WHOLE_LIST } from './results.js';
import { RuleList } from './rule-list.js';
import { editedRules, formatsOf, holdUntitled, numberCollisions, rulesOf } from './rules.js';
import { organizeService } from './service.js';
import { usePreview } from './use-preview.js';

export default function OrganizeScreen(): VNode {
  const { data: saved, error, reload } = useLoad(() => organizeService.formats(), []);
  if (saved) return <Organize saved={saved} />;
  return <Screen title="Organize">{error ? <ErrorState error={error} onRetry={reload} /> : <Loading />}</Screen>;
}

function describe({ counts: { moves, held, stays } }: Summary): string {
  if (moves + held === 0) return stays ? `${countOf(stays, 'track')}, all in place` : '';
  const parts = [`${countOf(moves, 'track')} to move`];
  if (held) parts.push(`${formatNumber(held)} held back`);
  if (stays) parts.push(`${formatNumber(stays)} in place`);
  return parts.join(' · ');
}

/** A mistake in a format would end up in file names, so it has to be meant. */
function acceptsMistakes(warnings: readonly string[]): Promise<boolean> {
  const message = (
    <div class="stack">
      {warnings.slice(0, 5).map((warning) => (
        <p key={warning}>{warning}</p>
      ))}
      <p>What Chard cannot read goes into the file names just as you typed it.</p>
    </div>
  );
  return confirm({ title: 'A path format has a mistake', message, action: 'Move the files anyway' });
}

function Organize({ saved }: { saved: readonly PathFormat[] }): VNode {
  const rules = editedRules.value ?? rulesOf(saved);
  const draft: Draft = {
    query: query.value,
    formats: formatsOf(rules),
    numberCollisions: numberCollisions.value,
    holdUntitled: holdUntitled.value,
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

  const whyOff =
    readOnlyReason.value ??
    (job.value && `Wait for this to finish: ${job.value.label}`) ??
    (hasBlank ? 'A path format is empty' : undefined) ??
    (!isSettled ? 'The preview is not ready' : summary?.counts.moves ? undefined : 'There is nothing to move');

  async function apply(): Promise<void> {
    if (!(await requireAccess())) return;
    if (summary?.warnings.length && !(await acceptsMistakes(summary.warnings))) return;
    const { outcome, tracks } = await organizeService.apply(draft);
    toastOutcome(`Moved ${countOf(tracks, 'track')}`, outcome);
  }

  async function save(): Promise<void> {
    await organizeService.saveFormats(draft.formats);
    toast('The path formats are saved. Imports and edits follow them too.');
  }

  const actions = (
    <>
      <Button
        icon="download"
        disabled={!isSettled || !summary?.counts.all}
        onClick={async () => download('chard-plan.csv', await organizeService.csv(draft))}
      >
        Save as CSV
      </Button>
      <Button kind="primary" icon="check" disabled={!!whyOff} title={whyOff} onClick={apply}>
        Apply
      </Button>
    </>
  );
  const formatActions = isEdited && (
    <>
      <Button kind="quiet" small icon="undo" onClick={() => (editedRules.value = undefined)}>
        Revert
      </Button>
      <Button small title="Apply saves them too" disabled={hasBlank || !!preview.error} onClick={save}>
        Save formats
      </Button>
    </>
  );
  const status = hasBlank
    ? 'A path format is empty'
    : !isSettled && !preview.error && summary
      ? 'Counting…'
      : summary && describe(summary);
  return (
    <Screen title="Organize" fill summary={preview.error ? '' : status} actions={actions}>
      <RuleList
        rules={rules}
        onChange={(edited) => (editedRules.value = edited)}
        counts={summary && new Map(summary.byRule)}
        shown={view.kind === 'list' ? view.rule : undefined}
        onShow={(rule) => setView({ kind: 'list', filter: 'all', rule })}
        actions={formatActions}
      />
      <Notices preview={preview} onShowHeld={() => setView({ kind: 'list', filter: 'held' })} />
      <Results draft={draft} view={view} onView={setView} preview={preview} />
    </Screen>
  );
}
