import type { VNode } from 'preact';

interface ChoiceCardProps {
  /** The same for all cards of one choice. */
  name: string;
  title: string;
  hint: string;
  checked: boolean;
  disabled?: boolean;
  onChoose: () => void;
}

/** A radio button with a title and a line of explanation. */
export function ChoiceCard({ title, hint, onChoose, ...state }: ChoiceCardProps): VNode {
  return (
    <label class="choice-card">
      <input type="radio" onChange={onChoose} {...state} />
      <span>
        <strong>{title}</strong>
        <span class="muted">{hint}</span>
      </span>
    </label>
  );
}
