import './tidy.css';
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Summary, View } from '../../hosts/browser/tidy/types.js';
import { reasonOf } from '../../util/errors.js';
import { lazy } from '../frame/lazy.js';
import { historyService } from '../history/service.js';
import { Button } from '../shared/button.js';
import { confirm } from '../shared/dialog.js';
import { Screen } from '../shared/screen.js';
import { EmptyState, ErrorState, Loading, Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { readOnlyReason } from '../state/access.js';
import { rich, t, translate, translatePlain } from '../state/language.js';
import { preference } from '../state/preferences.js';
import { navigate, route } from '../state/route.js';
import { attempt } from '../state/toasts.js';
import { applyWith, mayApply } from './apply.js';
import { Filters, type Showing } from './filters.js';
import { dropLead } from './lead.js';
import { ProposalList } from './list.js';
import { listen } from './listen.js';
import { RejectedList } from './rejected.js';
import { Remarks } from './remarks.js';
import { currentScope, pickedCount } from './scope.js';
import { tidyService } from './service.js';
import type { Trying } from './trial-dialog.js';
import { useSheet } from './use-sheet.js';

const TrialDialog = lazy(() => import('./trial-dialog.js'));

const order = preference<View['order']>('tidy-order', 'kind');

const acceptsRemovals = (count: number): Promise<boolean> =>
  confirm({
    title: t('Move {count, plural, one {# track} other {# tracks}} to the trash?', { count }),
    message: t('Ratings, playlist entries and covers pass to the copies that stay. Undo brings it all back.'),
    action: t('Apply'),
  });

/** Covers and removals need the files, so where those cannot be changed they wait. */
const applicable = ({ ticked, tickedOffers }: Summary): number => ticked - (readOnlyReason.value ? tickedOffers : 0);

function useIsInEffect(batch: number | undefined): boolean {
  const { data: batches } = useLoad(async () => (batch === undefined ? [] : historyService.batches()), [batch]);
  return batch !== undefined && !batches?.some(({ id, state }) => id === batch && state === 'undone');
}

export default function TidyScreen(): VNode {
  const scope = currentScope();
  const [showing, setShowing] = useState<Showing>('all');
  const [toggled, setToggled] = useState<readonly string[]>([]);
  const [trying, setTrying] = useState<Trying>();
  const [isApplying, setApplying] = useState(false);
  const [batch, setBatch] = useState<number>();
  const isDone = useIsInEffect(batch);
  const { kind } = route.value.params;
  const view: View = { ...scope, order: order.value, kind, unsureOnly: showing === 'unsure', toggled };
  const loaded = useSheet(view);
  const { sheet, isLooking, error, searchError } = loaded;
  const summary = sheet?.summary;
  const count = summary ? applicable(summary) : 0;
  const setKind = (name = ''): void => navigate('tidy', { ...route.value.params, kind: name });
  useLayoutEffect(dropLead, []);

  const whyOff =
    (isApplying && t('The proposals are being applied')) ||
    ((searchError || sheet?.view.query !== scope.query) && t('The proposals are not ready')) ||
    (count === 0 && t('Nothing is ticked'));

  async function apply(): Promise<void> {
    if (whyOff || !(await mayApply())) return;
    // Asked afresh, since a key may have ticked more a moment ago.
    const removals = (await tidyService.sheet(view, 0, 0))?.summary.removals;
    if (removals && !readOnlyReason.value && !(await acceptsRemovals(removals))) return;
    setApplying(true);
    setBatch(undefined);
    setBatch(await attempt(() => applyWith((canWrite) => tidyService.apply(scope, canWrite))));
    setApplying(false);
  }

  useLayoutEffect(() => {
    const press = (event: KeyboardEvent): void => {
      if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey) || event.defaultPrevented || event.repeat) return;
      if (!document.querySelector('dialog[open]')) void attempt(apply);
    };
    addEventListener('keydown', press);
    return () => removeEventListener('keydown', press);
  });

  const actions = (
    <div class="tidy-actions row">
      {loaded.stopCompleting && (
        <Button kind="quiet" icon="close" title={t('Stop')} onClick={loaded.stopCompleting}>
          {t('Looking at covers…')}
        </Button>
      )}
      <Button title={t('Read tags from names by a pattern of your own')} onClick={() => setTrying({ what: 'pattern' })}>
        {t('Pattern…')}
      </Button>
      <Button
        title={t('Read garbled tags in a code page that you pick')}
        onClick={() => setTrying({ what: 'codePage' })}
      >
        {t('Code page…')}
      </Button>
      <Button title={t('Find duplicates by their sound, whatever their tags')} onClick={() => listen(scope)}>
        {t('Listen…')}
      </Button>
      <Button kind="primary" icon="check" disabled={!!whyOff} title={whyOff || t('Ctrl+Enter')} onClick={apply}>
        {t('{count, plural, =0 {Apply} other {Apply #}}', { count })}
      </Button>
    </div>
  );
  const status =
    summary?.proposals && !searchError
      ? t('{proposals, plural, one {# proposal} other {# proposals}} · {ticked, number} ticked', {
          proposals: summary.proposals,
          ticked: summary.ticked,
        })
      : '';

  function body(): VNode {
    if (error) return <ErrorState error={error} onRetry={loaded.lookAgain} />;
    if (showing === 'rejected') return <RejectedList scope={scope} />;
    if (searchError && !sheet) return <></>;
    if (!sheet || (sheet.total === 0 && isLooking)) return <Loading>{t('Looking for what to tidy…')}</Loading>;
    if (sheet.total > 0) {
      const fold = (key: string): void =>
        setToggled((keys) => (keys.includes(key) ? keys.filter((other) => other !== key) : [...keys, key]));
      const onTry = (what: Trying['what'], albumOf: number | undefined): void => setTrying({ what, albumOf });
      return <ProposalList loaded={loaded} view={sheet.view} onFold={fold} onTry={onTry} />;
    }
    if (sheet.summary.proposals > 0) {
      const showAll = <Button onClick={() => (setShowing('all'), setKind())}>{t('Show all')}</Button>;
      return <EmptyState icon="check" title={t('No proposals of this sort')} actions={showAll} />;
    }
    return <NothingToTidy isNarrowed={scope.picked || !!scope.query.trim()} isDone={isDone} />;
  }

  return (
    <Screen title={t('Tidy')} fill summary={status} actions={actions}>
      <Notices summary={summary} searchError={searchError} />
      {isDone && summary?.ticked === 0 && summary.proposals > 0 && (
        <Notice tone="success" actions={<ToOrganize small />}>
          {rich('<strong>That is done.</strong> Go through what is left here, or name the files by their new tags.')}
        </Notice>
      )}
      {summary && !error && (
        <Filters
          summary={summary}
          showing={showing}
          order={order.value}
          kind={kind}
          onShow={setShowing}
          onOrder={(chosen) => ((order.value = chosen), kind && setKind())}
          onKind={setKind}
        >
          <Remarks scope={scope} sheet={sheet} />
        </Filters>
      )}
      {body()}
      {trying && <TrialDialog {...trying} scope={scope} onApplied={setBatch} onClose={() => setTrying(undefined)} />}
    </Screen>
  );
}

function ToOrganize({ small }: { small?: boolean }): VNode {
  return (
    <Button small={small} kind="primary" icon="organize" onClick={() => navigate('organize')}>
      {t('Go on to Organize')}
    </Button>
  );
}

function NothingToTidy({ isNarrowed, isDone }: { isNarrowed: boolean; isDone: boolean }): VNode {
  const actions = (
    <>
      {isNarrowed && <Button onClick={() => navigate('tidy', { q: '' })}>{t('Tidy all tracks')}</Button>}
      {(isDone || !isNarrowed) && <ToOrganize />}
    </>
  );
  return (
    <EmptyState icon="tidy" title={isDone ? t('All tidy') : t('Nothing to tidy')} actions={actions}>
      {isDone
        ? t('Organize can now name the files by their new tags.')
        : isNarrowed
          ? t('Chard has no proposal for these tracks. If their tags are wrong, try a pattern or a code page.')
          : t('Chard has no proposal. If some tags are wrong all the same, try a pattern or a code page.')}
    </EmptyState>
  );
}

function Notices({ summary, searchError }: { summary: Summary | undefined; searchError: Error | undefined }): VNode {
  const picked = pickedCount();
  const widen = (
    <Button small onClick={() => navigate('tidy')}>
      {t('Show all tracks')}
    </Button>
  );
  return (
    <>
      {readOnlyReason.value && (
        <Notice>
          {rich(
            '<strong>Apply mends tags in the library only.</strong> Covers and duplicates stay as they are. {reason}',
            { reason: readOnlyReason.value },
          )}
        </Notice>
      )}
      {picked > 0 && (
        <Notice actions={widen}>
          {t('{count, plural, one {Only the track that you chose.} other {Only the # tracks that you chose.}}', {
            count: picked,
          })}
        </Notice>
      )}
      {searchError && <Notice tone="error">{translate(reasonOf(searchError))}</Notice>}
      {summary?.failures.map(({ title, reason }) => (
        <Notice key={translatePlain(title)} tone="warning">
          {t('“{title}” could not be looked for. {reason}', { title: translatePlain(title), reason })}
        </Notice>
      ))}
    </>
  );
}
