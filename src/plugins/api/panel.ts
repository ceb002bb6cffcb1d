import type { Text } from '../../i18n/message.js';

/** What the user is looking at. */
export interface PanelView {
  query: string;
  /** The ids of the selected tracks. */
  selection: readonly number[];
}

/**
 * Plugins run in a worker, so a panel is data that the page draws. Its text is never read as HTML. A
 * `PanelBlock<Text>` can hold messages, which are translated.
 */
export type PanelBlock<Words extends Text = string> =
  | { type: 'heading' | 'text'; text: Words }
  | { type: 'facts'; facts: readonly (readonly [label: Words, value: Words])[] }
  | { type: 'table'; columns: readonly Words[]; rows: readonly (readonly Words[])[] }
  /** A link that searches the library. */
  | { type: 'search'; label: Words; query: string }
  | { type: 'button'; label: Words; action: string };

export interface Panel<Words extends Text = string> {
  title: Words;
  /** Called again when the view, the library or a saved setting changes, and after an action. */
  render(view: PanelView): PanelBlock<Words>[] | Promise<PanelBlock<Words>[]>;
  /** A button was pressed. */
  act?(action: string, view: PanelView): void | Promise<void>;
}
