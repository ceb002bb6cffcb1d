import type { ComponentChildren, VNode } from 'preact';
import type { AlbumRow, ChangeRow, ChoiceRow, KindRow, Row } from '../../hosts/browser/tidy/types.js';
import { basename } from '../../util/path.js';
import { Cover } from '../albums/cover.js';
import { play } from '../player/queue.js';
import { Icon, type IconName } from '../shared/icon.js';
import { t, translate, translatePlain } from '../state/language.js';
import { attempt } from '../state/toasts.js';
import { BeforeAfter, subjectOf } from './change.js';

/** What the buttons of a row do. The list's keys do the same, so none of them is a stop for Tab. */
export interface RowActions {
  toggle(): void;
  fold(): void;
  edit(): void;
  reject(): void;
  tryOwn(what: 'pattern' | 'codePage'): void;
}

type Props<Shown> = { row: Shown; actions: RowActions };

export const albumName = ({ artist, album, folder }: AlbumRow): string =>
  album ? [artist, album].filter(Boolean).join(' – ') : folder || t('The music folder');

export const tracksName = ({ proposal, tracks }: ChangeRow): string =>
  tracks > 1 ? t('{count, plural, one {# track} other {# tracks}}', { count: tracks }) : basename(proposal.path);

export const reasonsOf = ({ proposal }: ChangeRow): string =>
  proposal.alternative ? t('You chose another than the best.') : proposal.reasons.map(translate).join(' ');

function Tool({ icon, label, run }: { icon: IconName; label: string; run: () => unknown }): VNode {
  return (
    <button
      type="button"
      class="button quiet small icon-only"
      tabIndex={-1}
      title={label}
      aria-label={label}
      onClick={run}
    >
      <Icon name={icon} />
    </button>
  );
}

const Cell = ({ name, title, children }: { name: string; title?: string; children: ComponentChildren }): VNode => (
  <div role="gridcell" class={`tidy-${name}`} title={title}>
    {children}
  </div>
);

function Tick({ row: { ticked, proposals }, actions, label }: Props<Row> & { label: string }): VNode {
  return (
    <Cell name="tick">
      <label>
        <input
          type="checkbox"
          tabIndex={-1}
          aria-label={label}
          checked={ticked === proposals}
          indeterminate={ticked > 0 && ticked < proposals}
          onClick={actions.toggle}
        />
      </label>
    </Cell>
  );
}

function Fold({ row, actions }: Props<Row>): VNode {
  return <Tool icon={row.isOpen ? 'down' : 'right'} label={row.isOpen ? t('Fold') : t('Unfold')} run={actions.fold} />;
}

const Count = ({ row: { ticked, proposals } }: { row: Row }): VNode => (
  <Cell name="count">{t('{ticked, number} of {proposals, number} ticked', { ticked, proposals })}</Cell>
);

function KindHeading(props: Props<KindRow>): VNode {
  const { row, actions } = props;
  const title = translatePlain(row.title);
  return (
    <>
      <Tick {...props} label={title} />
      <Cell name="heading">
        <Fold {...props} />
        <strong>{title}</strong>
        <small class="muted truncate">{translatePlain(row.description)}</small>
      </Cell>
      <Count row={row} />
      <Cell name="tools">
        <Tool icon="close" label={t('Reject all of these (R)')} run={actions.reject} />
      </Cell>
    </>
  );
}

function AlbumHeading(props: Props<AlbumRow>): VNode {
  const { row, actions } = props;
  const name = albumName(row);
  return (
    <>
      <Tick {...props} label={name} />
      <Cell name="heading">
        <Fold {...props} />
        <Cover key={row.item} kind="item" id={row.item} name={name} />
        <strong class="truncate">{name}</strong>
        {row.album && <small class="muted truncate">{row.folder}</small>}
      </Cell>
      <Count row={row} />
      <Cell name="tools">
        <Tool icon="folder" label={t('Read its names by a pattern (P)')} run={() => actions.tryOwn('pattern')} />
        <Tool icon="refresh" label={t('Pick its code page (C)')} run={() => actions.tryOwn('codePage')} />
        <Tool icon="close" label={t('Reject all of these (R)')} run={actions.reject} />
      </Cell>
    </>
  );
}

function Change({ editor, ...props }: Props<ChangeRow> & { editor?: VNode }): VNode {
  const { row, actions } = props;
  const { field, path, before, after, sure, edited } = row.proposal;
  const [name, subject, reason] = [tracksName(row), subjectOf(row.proposal), reasonsOf(row)];
  return (
    <>
      <Tick {...props} label={t('{subject} of {name}', { subject, name })} />
      <Cell name={row.continues ? 'track repeated' : 'track'} title={row.tracks > 1 ? undefined : path}>
        {row.isOpen !== undefined && <Fold {...props} />}
        <span class="truncate">{name}</span>
      </Cell>
      <Cell name="subject" title={subject}>
        <span class="truncate">{subject}</span>
      </Cell>
      <Cell name="value">{editor ?? <BeforeAfter before={before} after={after} isValue={field !== undefined} />}</Cell>
      <Cell name="reason" title={reason}>
        {edited && field !== undefined ? (
          <span class="badge">{t('Edited')}</span>
        ) : (
          !sure && <span class="badge warning">{t('Unsure')}</span>
        )}
        <span class="truncate">{reason}</span>
      </Cell>
      <Cell name="tools">
        {field !== undefined && <Tool icon="edit" label={t('Edit the value (Enter)')} run={actions.edit} />}
        <Tool icon="close" label={t('Reject (Delete)')} run={actions.reject} />
      </Cell>
    </>
  );
}

/** The rows below say what would become of each copy, which leaves this one room for the reason. */
function WithChoices(props: Props<ChangeRow>): VNode {
  const { row, actions } = props;
  const { before, sure, edited } = row.proposal;
  const [subject, reason] = [subjectOf(row.proposal), reasonsOf(row)];
  return (
    <>
      <Tick {...props} label={subject} />
      <Cell name="track" title={subject}>
        <span class="truncate">{subject}</span>
      </Cell>
      <Cell name="subject">{translatePlain(before)}</Cell>
      <Cell name="reason wide" title={reason}>
        {!sure && !edited && <span class="badge warning">{t('Unsure')}</span>}
        <span class="truncate">{reason}</span>
      </Cell>
      <Cell name="tools">
        <Tool icon="close" label={t('Reject (Delete)')} run={actions.reject} />
      </Cell>
    </>
  );
}

function Choice({ row, actions }: Props<ChoiceRow>): VNode {
  const { isBest, isChosen, removes, ticked, items, trashed } = row;
  const fate = trashed === items.length ? t('To the trash') : t('{count, number} to the trash', { count: trashed });
  const [label, detail] = [translatePlain(row.label), row.detail && translatePlain(row.detail)];
  const lastPart = label.lastIndexOf('/') + 1;
  return (
    <>
      <Cell name="tick">
        <label>
          <input
            type="radio"
            tabIndex={-1}
            aria-label={removes ? t('Keep {name}', { name: label }) : label}
            checked={isChosen}
            onClick={actions.toggle}
          />
        </label>
      </Cell>
      <Cell name="choice" title={label}>
        <span class="tidy-path">
          <span class="truncate">{label.slice(0, lastPart)}</span>
          <span class="truncate">{label.slice(lastPart)}</span>
        </span>
        {isBest && <span class="badge success">{t('Best')}</span>}
        {removes && ticked > 0 && (
          <span class={trashed > 0 ? 'badge error' : 'badge'}>{trashed > 0 ? fate : t('Stays')}</span>
        )}
      </Cell>
      <Cell name="detail" title={detail}>
        <span class="truncate">{detail}</span>
      </Cell>
      <Cell name="tools">
        {items.length > 0 && <Tool icon="play" label={t('Play (Enter)')} run={() => attempt(() => play(items))} />}
      </Cell>
    </>
  );
}

export function Cells({ row, actions, editor }: Props<Row> & { editor?: VNode }): VNode {
  if (row.type === 'kind') return <KindHeading row={row} actions={actions} />;
  if (row.type === 'album') return <AlbumHeading row={row} actions={actions} />;
  if (row.type === 'choice') return <Choice row={row} actions={actions} />;
  if (row.proposal.alternative !== undefined) return <WithChoices row={row} actions={actions} />;
  return <Change row={row} actions={actions} editor={editor} />;
}
