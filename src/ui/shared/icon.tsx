import type { VNode } from 'preact';

const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

const PATHS = {
  tracks: `M9 18V6l11-2v12${circle(6, 18, 3)}${circle(17, 16, 3)}`,
  albums: circle(12, 12, 9) + circle(12, 12, 2.5),
  overview: 'M5 20v-8M12 20V4M19 20V9',
  organize: 'M4 4h7v5H4zM14 15h6v5h-6zM7 9v8.5h7M14 6.5h6',
  import: 'M12 3v11M7 10l5 5 5-5M4 16v4h16v-4',
  history: 'M4 12a8 8 0 1 0 2.5-5.8L4 8.5M4 4v4.5h4.5M12 8v4l3 2',
  plugins: 'M9 3v5M15 3v5M6 8h12v3a6 6 0 0 1-12 0zM12 17v4',
  settings: `M4 7h8M18 7h2M4 17h2M12 17h8${circle(15, 7, 3)}${circle(9, 17, 3)}`,
  console: 'M5 7l5 5-5 5M12 18h7',
  folder: 'M3 5h6l2 3h10v11H3z',
  file: 'M6 3h8l4 4v14H6zM14 3v4h4',
  image: `M4 4h16v16H4zM4 17l5-5 7 8${circle(15, 9, 1)}`,
  search: `${circle(11, 11, 6.5)}M16 16l4.5 4.5`,
  filter: 'M4 6h16M7 12h10M10 18h4',
  columns: 'M4 5h16v14H4zM9.5 5v14M14.5 5v14',
  bookmark: 'M7 4h10v16l-5-4-5 4z',
  play: 'M8 5l11 7-11 7z',
  pause: 'M8 5v14M16 5v14',
  next: 'M6 6l9 6-9 6zM18 6v12',
  previous: 'M18 6l-9 6 9 6zM6 6v12',
  queue: 'M4 6h16M4 12h9M4 18h9M17 13l4 3-4 3z',
  volume: 'M4 10v4h3l5 4V6l-5 4zM16 9a4.5 4.5 0 0 1 0 6',
  tidy: 'M10 4l1.8 5.2L17 11l-5.2 1.8L10 18l-1.8-5.2L3 11l5.2-1.8zM18 3v4M16 5h4M19 16v4M17 18h4',
  device: 'M7 3h10v18H7zM11 17.5h2',
  waveform: 'M4 10v4M8 6v12M12 9v6M16 4v16M20 10v4',
  edit: 'M4 20l1-4L16 5l3 3L8 19zM14 7l3 3',
  trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13',
  undo: 'M9 5L4 10l5 5M4 10h11a4.5 4.5 0 0 1 0 9h-3',
  redo: 'M15 5l5 5-5 5M20 10H9a4.5 4.5 0 0 0 0 9h3',
  refresh: 'M20 12a8 8 0 1 1-2.5-5.8L20 8.5M20 4v4.5h-4.5',
  download: 'M12 4v11M7 11l5 5 5-5M5 20h14',
  upload: 'M12 16V5M7 9l5-5 5 5M5 20h14',
  plus: 'M12 5v14M5 12h14',
  close: 'M6 6l12 12M18 6L6 18',
  check: 'M5 13l4.5 4.5L19 7',
  warning: 'M12 4l9 16H3zM12 10v4M12 17v.1',
  info: `${circle(12, 12, 9)}M12 11v5M12 8v.1`,
  lock: 'M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3',
  menu: 'M4 7h16M4 12h16M4 17h16',
  up: 'M6 15l6-6 6 6',
  down: 'M6 9l6 6 6-6',
  left: 'M15 6l-6 6 6 6',
  right: 'M9 6l6 6-6 6',
  arrow: 'M4 12h15M13 6l6 6-6 6',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
