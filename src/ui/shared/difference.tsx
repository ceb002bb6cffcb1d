import type { VNode } from 'preact';
import { wordDifference, type Span } from './word-difference.js';

export interface DifferenceProps {
  before: string;
  after: string;
  /** One side alone, for a layout of your own. Without it: old, an arrow, new. */
  side?: 'before' | 'after';
}

/** Text with the words that change marked. */
export function Difference({ before, after, side }: DifferenceProps): VNode {
  const spans = wordDifference(before, after);
  const marked = (parts: Span[], Mark: 'del' | 'ins'): VNode => (
    <span>{parts.map(({ text, changed }) => (changed ? <Mark>{text}</Mark> : text))}</span>
  );
  return (
    <span class="difference">
      {side !== 'after' && marked(spans.before, 'del')}
      {!side && <span class="muted"> → </span>}
      {side !== 'before' && marked(spans.after, 'ins')}
    </span>
  );
}
