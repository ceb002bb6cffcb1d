import { useLayoutEffect } from 'preact/hooks';
import { isTyping } from '../frame/shortcuts.js';
import { attempt } from '../state/toasts.js';

/** Single keys, by their lower-case names, while the component is shown and the user is neither typing nor in a dialog. */
export function useKeys(actions: Readonly<Record<string, (() => unknown) | undefined>>): void {
  useLayoutEffect(() => {
    const press = (event: KeyboardEvent): void => {
      const key = event.key.toLowerCase();
      const action = Object.hasOwn(actions, key) ? actions[key] : undefined;
      if (!action || event.defaultPrevented || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
      if (isTyping(event) || document.querySelector('dialog[open]')) return;
      if (key === 'enter' && event.target instanceof Element && event.target.closest('button, a, summary')) return;
      event.preventDefault();
      void attempt(action);
    };
    addEventListener('keydown', press);
    return () => removeEventListener('keydown', press);
  });
}
