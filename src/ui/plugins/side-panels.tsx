import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Text } from '../../i18n/message.js';
import type { PanelView } from '../../plugins/api/panel.js';
import { reasonOf } from '../../util/errors.js';
import { Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { t, translate, translatePlain } from '../state/language.js';
import { query, route } from '../state/route.js';
import { selection } from '../state/selection.js';
import { onWorkerEvent } from '../state/worker.js';
import { additions, additionsService } from './additions.js';
import { Block } from './panel-block.js';
import './side-panels.css';

/** A panel speaks of the tracks in view, so it stands beside the screens that show them. */
const SCREENS = ['tracks', 'albums', 'album'];

export default function SidePanels(): VNode | null {
  const panels = additions.value?.panels ?? [];
  if (panels.length === 0 || !SCREENS.includes(route.value.screen)) return null;
  return (
    <aside class="side-panels" aria-label={t('Plugin panels')} tabIndex={0}>
      {panels.map(({ id, title }) => (
        <Fold key={id} id={id} title={title} />
      ))}
    </aside>
  );
}

/** A closed panel is not rendered, and so costs a keystroke nothing. */
function Fold({ id, title }: { id: string; title: Text }): VNode {
  const [isOpen, setIsOpen] = useState(true);
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
      <summary>
        <h2>{translatePlain(title)}</h2>
      </summary>
      {isOpen && <Blocks id={id} />}
    </details>
  );
}

function Blocks({ id }: { id: string }): VNode {
  const view = (): PanelView => ({ query: query.value, selection: [...selection.value] });
  const { data, error, reload } = useLoad(
    () => additionsService.renderPanel(id, view()),
    [query.value, selection.value],
  );
  useEffect(() => onWorkerEvent('plugin-settings', reload), []);
  if (error) return <Notice tone="warning">{translate(reasonOf(error))}</Notice>;
  return (
    <div class="stack">
      {data?.map((block, n) => (
        <Block
          key={n}
          block={block}
          Heading="h3"
          press={({ action }) => additionsService.pressInPanel(id, action, view())}
        />
      ))}
    </div>
  );
}
