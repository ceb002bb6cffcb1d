import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Draft, Entry, Filter, View } from '../../hosts/browser/organize/types.js';
import { Button } from '../shared/button.js';
import { Segmented } from '../shared/fields.js';
import { EmptyState, Loading } from '../shared/states.js';
import { VirtualList } from '../shared/virtual-list.js';
import { phrase, t } from '../state/language.js';
import { setQuery } from '../state/route.js';
import { ExplanationDialog } from './explanation.js';
import { DiskNotes } from './notices.js';
import { LIST_ROW_HEIGHT, MoveRow, TREE_ROW_HEIGHT, TreeFile, TreeFolder } from './rows.js';
import type { Preview } from './use-preview.js';

export const WHOLE_LIST: View = { kind: 'list', filter: 'all' };

const FILTERS: readonly [Filter, name: string, whenEmpty: string][] = [
  ['all', phrase('All {count, number}'), phrase('This rule names no track')],
  ['moves', phrase('To move {count, number}'), phrase('Nothing to move')],
  ['held', phrase('Held back {count, number}'), phrase('Nothing is held back')],
  ['stays', phrase('In place {count, number}'), phrase('No track is in its place yet')],
  ['others', phrase('Other files {count, number}'), phrase('No other files go along')],
];

interface ResultsProps {
  draft: Draft;
  view: View;
  onView: (view: View) => void;
  preview: Preview;
}

export function Results(props: ResultsProps): VNode {
  const { view, onView, preview } = props;
  const counts = preview.summary?.counts;
  const filters = FILTERS.filter(
    ([filter]) => filter === 'all' || counts?.[filter] || (view.kind === 'list' && view.filter === filter),
  );
  return (
    <section
      class={preview.error ? 'results outdated' : 'results'}
      aria-label={t('Preview')}
      aria-busy={!preview.isSettled}
    >
      <div class="row">
        <Segmented
          label={t('Show as')}
          value={view.kind}
          options={[
            ['list', t('Changes')],
            ['tree', t('Folders')],
          ]}
          onChange={(kind) => onView(kind === 'list' ? WHOLE_LIST : { kind, toggled: [] })}
        />
        {view.kind === 'list' && counts && (
          <Segmented
            label={t('Which files')}
            value={view.filter}
            options={filters.map(([filter, name]) => [filter, t(name, { count: counts[filter] })])}
            onChange={(filter) => onView({ kind: 'list', filter })}
          />
        )}
        <DiskNotes preview={preview} />
      </div>
      <Rows {...props} />
    </section>
  );
}

function Rows({ draft, onView, preview: { sheet, summary, error, onRange } }: ResultsProps): VNode | null {
  const [explained, setExplained] = useState<Entry>();
  if (!sheet) return error ? null : <Loading />;
  const { view, total } = sheet;
  if (total === 0 && !sheet.summary) return <Loading>{t('Working out every path…')}</Loading>;
  if (total === 0 && !summary?.counts.all) {
    const clear = draft.query && <Button onClick={() => setQuery('')}>{t('Clear the search')}</Button>;
    return (
      <EmptyState
        icon="search"
        title={draft.query ? t('No track matches the search') : t('No tracks yet')}
        actions={clear}
      >
        {draft.query
          ? t('Organize works on the tracks that the search above finds.')
          : t('Add music to the folder, then rescan it.')}
      </EmptyState>
    );
  }
  if (total === 0 && view.kind === 'list') {
    const title = FILTERS.find(([filter]) => filter === view.filter)![2];
    return (
      <EmptyState
        icon="check"
        title={t(title)}
        actions={<Button onClick={() => onView(WHOLE_LIST)}>{t('Show all')}</Button>}
      />
    );
  }

  function row(index: number): VNode | null {
    const shown = sheet!.rows[index - sheet!.start];
    if (!shown) return null;
    if ('entry' in shown) {
      const explain = (): void => setExplained(shown.entry);
      return view.kind === 'list' ? (
        <MoveRow entry={shown.entry} onExplain={explain} />
      ) : (
        <TreeFile row={shown} onExplain={explain} />
      );
    }
    const toggled = view.kind === 'tree' ? view.toggled : [];
    const others = toggled.filter((path) => path !== shown.path);
    const toggle = (): void =>
      onView({ kind: 'tree', toggled: others.length < toggled.length ? others : [...others, shown.path] });
    return <TreeFolder row={shown} onToggle={toggle} />;
  }

  return (
    <>
      <VirtualList
        key={view.kind === 'list' ? `${view.filter} ${view.rule}` : view.kind}
        label={view.kind === 'list' ? t('Old and new paths') : t('The folders afterwards')}
        count={total}
        rowHeight={view.kind === 'list' ? LIST_ROW_HEIGHT : TREE_ROW_HEIGHT}
        onRange={onRange}
      >
        {row}
      </VirtualList>
      {explained && <ExplanationDialog draft={draft} entry={explained} onClose={() => setExplained(undefined)} />}
    </>
  );
}
