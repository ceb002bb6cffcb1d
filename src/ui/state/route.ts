import { batch, signal } from '@preact/signals';

// The URL's fragment holds the view, as in `#/albums?q=year:1990..1999`, so any static host and sub-path will do.

export interface Route {
  screen: string;
  params: Readonly<Record<string, string>>;
}

export const route = signal<Route>({ screen: 'tracks', params: {} });

/** The search box's text, which Tracks, Albums, Tidy and Organize share. Change it with `setQuery` or `navigate`. */
export const query = signal('');

/** `params.q` replaces the query; without it the query stays. */
export function hrefOf(screen: string, params: Route['params'] = {}): string {
  const search = new URLSearchParams(Object.entries({ q: query.value, ...params }).filter(([, value]) => value));
  return `#/${screen}${search.size ? `?${search.toString().replaceAll('%3A', ':')}` : ''}`;
}

export function navigate(screen: string, params?: Route['params']): void {
  writeUrl();
  history.pushState(null, '', hrefOf(screen, params));
  readUrl();
}

let pendingWrite: number | undefined;

export function setQuery(text: string): void {
  query.value = text;
  // Browsers limit how often the URL may change, and fast typing would pass that limit.
  pendingWrite ??= window.setTimeout(writeUrl, 150);
}

function writeUrl(): void {
  clearTimeout(pendingWrite);
  pendingWrite = undefined;
  history.replaceState(null, '', hrefOf(route.value.screen, route.value.params));
}

function readUrl(): void {
  const [, screen, search] = /^#\/([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  const { q = '', ...params } = Object.fromEntries(new URLSearchParams(search));
  batch(() => {
    route.value = { screen: screen || 'tracks', params };
    query.value = q;
  });
}

addEventListener('popstate', readUrl);
readUrl();
