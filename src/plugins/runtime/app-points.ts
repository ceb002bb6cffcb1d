import type { AppPoints } from '../api/app.js';
import { needs } from './needs.js';
import { checkBlocks } from './panel-blocks.js';
import type { PluginScope } from './scope.js';

export function createAppPoints({ into, guard }: PluginScope): AppPoints {
  return {
    panel(panel) {
      needs(panel, 'render', `the panel "${panel.title}"`);
      into.claim('panel', panel.title, panel, {
        title: panel.title,
        render: guard.naming(async (view) => checkBlocks(await panel.render(view))),
        act: panel.act && guard.naming(panel.act.bind(panel)),
      });
    },
  };
}
