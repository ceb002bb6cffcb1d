import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { PanelView } from '../../plugins/api/index.js';
import { Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { query, route } from '../state/route.js';
import { selection } from '../state/selection.js';
import { onWorkerEvent } from '../state/worker.js';
import { Block } from './panel-block.js';
import { pluginsService } from './service.js';
import './side-panels.css';

/** A panel speaks of the tracks in view, so it stands beside the screens that show them. */
const SCREENS = ['tracks', 'albums', 'album'];

export default function SidePanels(): VNode | null {
  const { data: titles = [] } = useLoad(() => pluginsService.panels(), []);
  if (titles.length === 0 || !SCREENS.includes(route.value.screen)) return null;
  return (
    <aside class="side-panels" aria-label="Plugin panels" tabIndex={0}>
      {titles.map((title) => (
        <Fold key={title} title={title} />
      ))}
    </aside>
  );
}

/** A closed panel is not rendered, and so costs a keystroke nothing. */
function Fold({ title }: { title: string }): VNode {
  const [isOpen, setIsOpen] = useState(true);
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
      <summary>
        <h2>{title}</h2>
      </summary>
      {isOpen && <Blocks title={title} />}
    </details>
  );
}

function Blocks({ title }: { title: string }): VNode {
  const view = (): PanelView => ({ query: query.value, selection: [...selection.value] });
  const { data, error, reload } = useLoad(
    () => pluginsService.renderPanel(title, view()),
    [query.value, selection.value],
  );
  useEffect(() => onWorkerEvent('plugin-settings', reload), []);
  if (error) return <Notice tone="warning">{error.message}</Notice>;
  return (
    <div class="stack">
      {data?.map((block, n) => (
        <Block key={n} block={block} act={(action) => pluginsService.act(title, action, view())} />
      ))}
    </div>
  );
}
