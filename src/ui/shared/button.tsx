import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { attempt } from '../state/toasts.js';
import { Icon, type IconName } from './icon.js';

export interface ButtonProps {
  kind?: 'primary' | 'quiet' | 'danger';
  icon?: IconName;
  /** The name of a button that shows only its icon. */
  label?: string;
  title?: string;
  type?: 'button' | 'submit';
  small?: boolean;
  disabled?: boolean;
  pressed?: boolean;
  autofocus?: boolean;
  popovertarget?: string;
  /** May be async: further clicks are ignored until it ends, and a failure is shown. */
  onClick?: (event: MouseEvent) => unknown;
  children?: ComponentChildren;
}

export function Button({ kind, icon, label, small, pressed, onClick, children, ...rest }: ButtonProps): VNode {
  const [busy, setBusy] = useState(false);
  const click = (event: MouseEvent): void => {
    // The second click of a double click would repeat the work, or press what took this button's place: Redo after
    // Undo, Apply in a preview. Icons such as Next are meant to be pressed in a row.
    const isRepeat = event.detail > 1 && Boolean(children);
    if (busy || isRepeat || !onClick) return;
    void attempt(() => {
      const result = onClick(event);
      if (!(result instanceof Promise)) return;
      setBusy(true);
      return result.finally(() => setBusy(false));
    });
  };
  return (
    <button
      type="button"
      class={['button', kind, small && 'small', !children && 'icon-only'].filter(Boolean).join(' ')}
      title={label}
      aria-label={label}
      aria-pressed={pressed}
      aria-busy={busy || undefined}
      onClick={click}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
