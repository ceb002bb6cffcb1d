import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The app's screens, by the keys of `SCREENS`. A browser test opens each recorded one. */
export function routeSurface(checkout) {
  const source = readFileSync(join(checkout, 'src/ui/frame/parts.tsx'), 'utf8');
  return [...source.matchAll(/\[\s*'([\w-]+)',\s*\{\s*title:/g)].map(([, name]) => `#/${name}`);
}
