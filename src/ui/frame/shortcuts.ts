import { signal } from '@preact/signals';

export const isConsoleOpen = signal(false);
export const isHelpOpen = signal(false);

export const isTyping = ({ target }: KeyboardEvent): boolean =>
  target instanceof HTMLElement && (target.isContentEditable || target.matches('input, textarea, select'));

/** The keys that work on every screen. */
export function onShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented || document.querySelector('dialog[open]')) return;
  const withControl = event.ctrlKey || event.metaKey;
  if (withControl && event.key.toLowerCase() === 'k') isConsoleOpen.value = !isConsoleOpen.value;
  else if (withControl || isTyping(event)) return;
  else if (event.key === '/') document.querySelector<HTMLElement>('.search-bar :is(input, [role=searchbox])')?.focus();
  else if (event.key === '?') isHelpOpen.value = true;
  else return;
  event.preventDefault();
}
