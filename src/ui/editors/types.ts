import type { ModelKind } from '../../library/fields.js';

export interface EditorProps {
  /** Its name for screen readers. It is not shown. */
  label: string;
  value: string;
  onChange: (value: string) => void;
  /** Whose fields are completed and checked. Tracks' unless given. */
  kind?: ModelKind;
  placeholder?: string;
  role?: 'searchbox';
  autofocus?: boolean;
  /** Enter, in an editor of one line. */
  onSubmit?: () => void;
  /** No frame, and no list of mistakes below it: for a place that has its own. */
  bare?: boolean;
}

export type Language = 'query' | 'template' | 'config';
