import type { ModelKind } from '../../../library/fields.js';
import { findDuplicates, findIncompleteAlbums, type IncompleteAlbum } from '../../../operations/findings/health.js';
import type { Workspace } from '../types.js';

export interface Summary {
  tracks: number;
  albums: number;
  artists: number;
  seconds: number;
  bytes: number;
}

export interface OverviewService {
  summary(): Summary;
  count(query: string): number;
  duplicates(): number[][];
  incomplete(): IncompleteAlbum[];
  /** The tracks that are not where the path formats put them. */
  misplaced(): number;
  format(kind: ModelKind, ids: number[], template: string): string[];
}

export default function overviewService({ session: { library, host } }: Workspace): OverviewService {
  const unsorted = (query: string): Uint32Array => library.queries.ids('item', query, { sort: [] });
  return {
    summary() {
      const ids = unsorted('');
      const sum = (field: string): number =>
        library.column('item', field, ids).reduce<number>((total, value) => total + (Number(value) || 0), 0);
      return {
        tracks: ids.length,
        albums: library.count('album'),
        artists: library.mirror.distinct('item', 'artist').filter(({ value }) => value).length,
        seconds: sum('length'),
        bytes: sum('filesize'),
      };
    },
    count: (query) => unsorted(query).length,
    duplicates: () => findDuplicates(library),
    incomplete: () => findIncompleteAlbums(library),
    misplaced() {
      const { moves, counts } = library.paths.planMoves(unsorted(''), {
        legalName: (name) => host.files.legalName(name),
      });
      return moves.length - counts.stays;
    },
    format: (kind, ids, template) => library.templates.formatMany(kind, ids, template),
  };
}
