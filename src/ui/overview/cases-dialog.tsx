import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ShownCase } from '../../hosts/browser/services/overview.js';
import type { CheckInfo } from '../../operations/findings/types.js';
import { reasonOf } from '../../util/errors.js';
import { ActionButton } from '../actions/action-buttons.js';
import { actionsOn } from '../actions/actions.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { requireAccess } from '../state/access.js';
import { t, translate, translatePlain } from '../state/language.js';
import { hrefOf, navigate } from '../state/route.js';
import { FixDialog } from './fix-dialog.js';
import { overviewService } from './service.js';
import type { Standing } from './use-verdict.js';

const PAGE = 50;
const USUAL_ACTIONS = { item: [{ id: 'play' }, { id: 'edit' }], album: [{ id: 'edit' }] };

interface Props {
  check: CheckInfo;
  standing: Standing;
  onChanged: () => void;
  onClose: () => void;
}

/** The tracks or albums that a check found, and the way to its fix. */
export function CasesDialog({ check, standing, onChanged, onClose }: Props): VNode {
  const { id, title, description, advice = description, link, fix } = check;
  const [limit, setLimit] = useState(PAGE);
  const [isPlanned, setIsPlanned] = useState(false);
  const { data: cases, error } = useLoad(() => overviewService.cases(id, limit), [standing, limit]);
  const failure = error ? reasonOf(error) : standing.reason;
  if (isPlanned) return <FixDialog id={id} onBack={() => setIsPlanned(false)} onApply={onClose} onEnded={onChanged} />;

  async function plan(): Promise<void> {
    if (!(await requireAccess('read'))) return;
    setIsPlanned(await overviewService.planFix(id));
  }
  const actions = (
    <>
      {link && <Button onClick={() => navigate(link.screen)}>{translate(link.label)}</Button>}
      <Button onClick={onClose}>{t('Done')}</Button>
      {fix && standing.status === 'found' && (
        <Button kind="primary" onClick={plan}>
          {t('{action}…', { action: translatePlain(fix.label) })}
        </Button>
      )}
    </>
  );
  return (
    <Dialog title={translatePlain(title)} wide onClose={onClose} actions={actions}>
      {failure ? (
        <Notice tone="error">{translate(failure)}</Notice>
      ) : (
        <p class="muted">{standing.status === 'clear' ? t('None are left.') : translatePlain(advice)}</p>
      )}
      <ul class="plain-list findings">
        {cases?.map((shown) => (
          <Case key={shown.rows[0]?.id} check={check} shown={shown} />
        ))}
      </ul>
      {standing.count > limit && <Button onClick={() => setLimit(limit + PAGE)}>{t('Show more')}</Button>}
    </Dialog>
  );
}

function RowActions({ check, id }: { check: CheckInfo; id: number }): VNode {
  const kind = check.kind === 'album' ? 'album' : 'item';
  const wanted: NonNullable<CheckInfo['rowActions']> = check.rowActions ?? USUAL_ACTIONS[kind];
  const actions = wanted.flatMap((entry) =>
    actionsOn(kind)
      .filter((action) => action.id === entry.id)
      .map((action) => ({ ...action, label: entry.label ?? action.label, look: undefined, hint: undefined })),
  );
  return (
    <>
      {actions.map((action) => (
        <ActionButton key={action.id} small action={action} run={() => action.run([id], kind)} />
      ))}
    </>
  );
}

function Case({ check, shown: { note, rows } }: { check: CheckInfo; shown: ShownCase }): VNode {
  const { id, name } = rows[0]!;
  const remark = note !== undefined && <span class="muted">{translatePlain(note)}</span>;
  if (check.kind === 'album') {
    return (
      <li>
        <a class="grow" href={hrefOf('album', { id: String(id) })}>
          {name}
        </a>
        {remark}
        <RowActions check={check} id={id} />
      </li>
    );
  }
  return (
    <li class="track-case">
      <strong>{name}</strong>
      {remark}
      {rows.map(({ id, path, album, quality }) => (
        <div key={id} class="row">
          <span class="grow mono">{path}</span>
          <small class="muted">{[album || t('No album'), quality].join(' · ')}</small>
          <span class="row">
            <RowActions check={check} id={id} />
          </span>
        </div>
      ))}
    </li>
  );
}
