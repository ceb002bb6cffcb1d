import type { Item } from '../../src/library/types.js';
import type { Home } from '../support/chard-program.js';

/** What a person can do both in the app and with the command, to the folder `music` of a temporary home. */
export interface FrontEnd {
  readonly home: Home;
  scan(): Promise<void>;
  /** Sets fields as typed, writes them to the files unless told not to, and moves nothing. Rejects if refused. */
  edit(query: string, fields: Record<string, string>, how?: { albums?: boolean; write?: boolean }): Promise<void>;
  organize(): Promise<void>;
  remove(query: string, how?: { trash?: boolean }): Promise<void>;
  /** Copies a folder of the home in, as it is tagged. */
  import(folder: string): Promise<void>;
  undo(): Promise<void>;
  /** How many things each finding names. */
  findings(): Promise<Record<string, number>>;
  backUp(file: string): Promise<void>;
  restore(file: string): Promise<void>;
  read<Result>(look: (items: Item[], albums: number) => Result): Promise<Result>;
}

/** Ids depend on the order of reading, and these on the clock. */
const ACCIDENTAL = ['id', 'album_id', 'added', 'mtime'];
const essential = (values: object) => Object.entries(values).filter(([field]) => !ACCIDENTAL.includes(field));

/** All rows and files, in a form that two front ends must agree on. */
export async function stateOf(front: FrontEnd) {
  const rows = await front.read((items, albums) => ({
    albums,
    tracks: Object.fromEntries(
      items.map((item) => {
        const album = item.album();
        const siblings = album?.items().map(({ path }) => path);
        const values = Object.fromEntries(essential(item.values()));
        return [item.path, { values, siblings, album: album && Object.fromEntries(essential(album.values())) }];
      }),
    ),
  }));
  return { ...rows, files: front.home.tree('music') };
}
