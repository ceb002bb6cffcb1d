import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button, type ButtonProps } from './button.js';
import { useId } from './use-id.js';

const WIDTHS = { usual: 288, wide: 440 };
const MARGIN = 8;

/** A button with a small panel beside it. The panel's `close` is for a choice that ends the matter. */
export function Popover({
  button,
  wide,
  children,
}: {
  button: ButtonProps;
  wide?: boolean;
  children: (close: () => void) => ComponentChildren;
}): VNode {
  const id = useId();
  const [place, setPlace] = useState<Record<string, string>>();
  const toggle = ({ newState, currentTarget }: ToggleEvent): void => {
    const box = (currentTarget as HTMLElement).previousElementSibling?.getBoundingClientRect();
    if (newState !== 'open' || !box) return setPlace(undefined);
    const below = box.top < innerHeight / 2;
    const width = Math.min(wide ? WIDTHS.wide : WIDTHS.usual, innerWidth - 2 * MARGIN);
    setPlace({
      width: `${width}px`,
      left: `${Math.max(MARGIN, Math.min(box.left, innerWidth - width - MARGIN))}px`,
      maxHeight: `${(below ? innerHeight - box.bottom : box.top) - 2 * MARGIN}px`,
      ...(below ? { top: `${box.bottom + 4}px` } : { bottom: `${innerHeight - box.top + 4}px` }),
    });
  };
  return (
    <>
      <Button {...button} popovertarget={id} />
      <div id={id} popover="auto" class="popover" style={place} onBeforeToggle={toggle}>
        {place && children(() => document.getElementById(id)?.hidePopover())}
      </div>
    </>
  );
}
