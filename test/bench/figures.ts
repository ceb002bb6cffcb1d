// Times are in milliseconds, and memory in bytes.

export const QUERIES = ['love', 'artist:ember year:1990..1999', 'title::^Night', 'mood:calm'];

export interface QueryFigures {
  /** With the loading of its columns. */
  first: number;
  warm: number;
  matches: number;
}

export interface CoreFigures {
  /** From the store to all ids in the default order. */
  open: number;
  queries: QueryFigures[];
  firstPlan: number;
  plan: number;
  edit: number;
}

export interface HostFigures extends CoreFigures {
  memory: number;
  /** These two are left out of a run that only compares sizes. */
  laterMemory?: number;
  inline?: number;
}

export interface BeetsFigures {
  version: string;
  queries: { time: number; matches: number }[];
  destinations: number;
}

/** Chard's time, and a bare loop's. */
export type FolderFigures = Record<'scan' | 'rescan' | 'moves', { chard: number; bare: number }>;
