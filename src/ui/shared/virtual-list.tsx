import type { ComponentChildren, RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** Browsers cap an element's height (Firefox near 17 million pixels), so a longer list scrolls at a ratio. */
const MAX_HEIGHT = 8_000_000;
const OVERSCAN = 4;

export interface VirtualWindow {
  /** The rows to render are `start` up to, but not including, `end`. */
  start: number;
  end: number;
  /** Of the element that holds the rows, and of the gap above the first one rendered. */
  style: { height: string; paddingTop: string };
  rowsInView: number;
  reveal: (index: number) => void;
}

/** Which rows of equal height are in view in `scroller`, below a sticky header of `headerHeight`. */
export function useVirtualWindow(
  scroller: RefObject<HTMLElement | null>,
  count: number,
  rowHeight: number,
  headerHeight = 0,
): VirtualWindow {
  const [view, setView] = useState({ top: 0, height: innerHeight });
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return;
    const measure = (): void => setView({ top: element.scrollTop, height: element.clientHeight - headerHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure, { passive: true });
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', measure);
    };
  }, []);

  const fullHeight = count * rowHeight;
  const height = Math.min(fullHeight, MAX_HEIGHT);
  const ratio = fullHeight > height ? (fullHeight - view.height) / (height - view.height) : 1;
  const scrolled = Math.max(0, Math.min(view.top, height - view.height));
  const top = scrolled * ratio;
  const start = Math.max(0, Math.floor(top / rowHeight) - OVERSCAN);
  const end = Math.min(count, Math.ceil((top + view.height) / rowHeight) + OVERSCAN);
  const gap = Math.max(0, start * rowHeight - top + scrolled);
  const reveal = (index: number): void => {
    const element = scroller.current;
    if (!element) return;
    const highest = Math.floor((index * rowHeight) / ratio);
    const lowest = Math.ceil(((index + 1) * rowHeight - view.height) / ratio);
    element.scrollTop = Math.min(highest, Math.max(lowest, element.scrollTop));
  };
  const style = { height: `${height}px`, paddingTop: `${gap}px` };
  return { start, end, style, rowsInView: Math.floor(view.height / rowHeight), reveal };
}

export interface VirtualListProps {
  label: string;
  count: number;
  rowHeight: number;
  /** Told which rows are rendered, so that the caller can fetch just those. */
  onRange?: (start: number, end: number) => void;
  children: (index: number) => ComponentChildren;
}

/** Takes the free height of a flex column, or the height that its parent's CSS gives `.virtual-list`. */
export function VirtualList({ label, count, rowHeight, onRange, children }: VirtualListProps): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const { start, end, style } = useVirtualWindow(scroller, count, rowHeight);
  useLayoutEffect(() => onRange?.(start, end), [start, end]);
  return (
    <div ref={scroller} class="virtual-list" tabIndex={0} role="group" aria-label={label}>
      <div role="list" style={style}>
        {Array.from({ length: end - start }, (_, offset) => start + offset).map((index) => (
          <div
            key={index}
            role="listitem"
            aria-setsize={count}
            aria-posinset={index + 1}
            style={{ height: `${rowHeight}px` }}
          >
            {children(index)}
          </div>
        ))}
      </div>
    </div>
  );
}
