/** What the user is looking at. */
export interface PanelView {
  query: string;
  /** The ids of the selected tracks. */
  selection: readonly number[];
}

/** Plugins run in a worker, so a panel is data that the page draws. Its text is never read as HTML. */
export type PanelBlock =
  | { type: 'heading' | 'text'; text: string }
  | { type: 'facts'; facts: readonly (readonly [label: string, value: string])[] }
  | { type: 'table'; columns: readonly string[]; rows: readonly (readonly string[])[] }
  /** A link that searches the library. */
  | { type: 'search'; label: string; query: string }
  | { type: 'button'; label: string; action: string };

export interface Panel {
  title: string;
  /** Called again when the view, the library or a saved setting changes, and after an action. */
  render(view: PanelView): PanelBlock[] | Promise<PanelBlock[]>;
  /** A button was pressed. */
  act?(action: string, view: PanelView): void | Promise<void>;
}
