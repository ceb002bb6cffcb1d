import type { Panel } from './panel.js';

/** What a plugin can add to the app, by the name that messages call it. */
export interface AppAdditions {
  panel: Panel;
}

export interface AppPoints {
  panel(panel: Panel): void;
}
