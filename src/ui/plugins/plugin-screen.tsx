import './blocks.css';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Text } from '../../i18n/message.js';
import type { InputBlock, ScreenBlock, ScreenView, TracksBlock } from '../../plugins/api/app.js';
import { reasonOf } from '../../util/errors.js';
import { runPluginWork } from '../actions/plugin-work.js';
import { useRows } from '../browse/use-rows.js';
import { Screen } from '../shared/screen.js';
import { Loading, Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { t, translate, translatePlain } from '../state/language.js';
import { selection } from '../state/selection.js';
import { onWorkerEvent } from '../state/worker.js';
import { chosenFields } from '../tracks/columns.js';
import { TrackTable } from '../tracks/track-table.js';
import { additionsService } from './additions.js';
import { Input, valueOf, type Entered } from './input-block.js';
import { Block } from './panel-block.js';

const isInput = (block: ScreenBlock): block is InputBlock => 'name' in block;

export default function PluginScreen({ id, title }: { id: string; title: Text }): VNode {
  // What the user entered is the page's own, so no answer from the plugin, early or late, can replace it.
  const [entered, setEntered] = useState<ReadonlyMap<string, Entered>>(new Map());
  const drawn = useRef<ScreenBlock[]>([]);
  const inputsNow = (): ScreenView['inputs'] =>
    Object.fromEntries(drawn.current.filter(isInput).map((input) => [input.name, valueOf(input, entered)]));
  const view = (): ScreenView => ({ inputs: inputsNow(), selection: [...selection.value] });
  const { data, error, reload } = useLoad(() => additionsService.renderScreen(id, view()), [entered, selection.value]);
  drawn.current = data ?? [];
  useEffect(() => onWorkerEvent('plugin-settings', reload), []);

  // An element that changes its place among the others loses the focus.
  const focused = document.activeElement;
  useLayoutEffect(() => {
    if (focused instanceof HTMLElement && document.activeElement === document.body) focused.focus();
  }, [data]);

  const press = (button: { action: string; label: Text }): Promise<void> =>
    runPluginWork(button.label, (mayWrite) => additionsService.pressInScreen(id, button, view(), mayWrite), {
      quiet: true,
    });
  const seen = new Map<string, number>();
  function draw(block: ScreenBlock): VNode | null {
    if (isInput(block)) {
      const onChange = (value: Entered): void => setEntered((earlier) => new Map(earlier).set(block.name, value));
      return <Input key={`input ${block.name}`} block={block} entered={entered} onChange={onChange} />;
    }
    if (block.type === 'tracks') return null;
    const kind = block.type === 'button' ? `button ${block.action}` : block.type;
    seen.set(kind, (seen.get(kind) ?? 0) + 1);
    return <Block key={`${kind} ${seen.get(kind)}`} block={block} Heading="h2" press={press} />;
  }
  const list = data?.find((block) => block.type === 'tracks');
  return (
    <Screen title={translatePlain(title)} fill>
      {!data && !error && <Loading />}
      <div class={list ? 'plugin-blocks above-list' : 'plugin-blocks'} tabIndex={0}>
        {data?.map(draw)}
      </div>
      {error && <Notice tone="warning">{translate(reasonOf(error))}</Notice>}
      {list && <TrackList block={list} />}
    </Screen>
  );
}

function TrackList({ block: { query = '', ids, fields } }: { block: TracksBlock }): VNode {
  const rows = useRows({ kind: 'item', query, only: ids && Array.from(ids) }, fields ?? chosenFields.value);
  const isEmpty = rows.data?.count === 0;
  // A table prunes the selection to what it lists, and an empty list has no table.
  useEffect(() => void (isEmpty && selection.value.size > 0 && (selection.value = new Set())), [isEmpty]);
  if (rows.error) return <Notice tone="warning">{translate(reasonOf(rows.error))}</Notice>;
  if (!rows.data) return <Loading />;
  return isEmpty ? <p class="muted">{t('No tracks.')}</p> : <TrackTable rows={rows} />;
}
