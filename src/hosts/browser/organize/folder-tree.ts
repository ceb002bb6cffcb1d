import { basename, dirname } from '../../../util/path.js';
import type { Entry, Row } from './types.js';

/** Up to so many files, every folder starts open. Beyond it, only the way down to the first file. */
const ALL_OPEN_UP_TO = 60;

interface Folder {
  path: string;
  folders: Folder[];
  files: Entry[];
  count: number;
  isNew: boolean;
}

const collator = new Intl.Collator('en', { numeric: true });
const placeOf = ({ status, from, to }: Entry): string => (status === 'moves' ? to : from);

/** The folders as they will be. A track that is held back is shown where it stays. */
export class FolderTree {
  private readonly root: Folder = { path: '', folders: [], files: [], count: 0, isNew: false };
  private readonly byPath = new Map([['', this.root]]);

  constructor(entries: readonly Entry[]) {
    for (const entry of entries) this.folderAt(dirname(placeOf(entry))).files.push(entry);
    for (const present of new Set(entries.map(({ from }) => dirname(from)))) {
      for (let path = present; path && path !== '/'; path = dirname(path)) {
        const folder = this.byPath.get(path);
        if (folder) folder.isNew = false;
      }
    }
    countFiles(this.root);
  }

  rows(toggled: ReadonlySet<string>): Row[] {
    const rows: Row[] = [];
    const list = ({ folders, files }: Folder, depth: number, isFirst: boolean): void => {
      folders.sort((a, b) => collator.compare(a.path, b.path));
      folders.forEach((folder, n) => {
        const { path, count, isNew } = folder;
        const leadsDown = isFirst && n === 0;
        const isOpen = (leadsDown || this.root.count <= ALL_OPEN_UP_TO) !== toggled.has(path);
        rows.push({ path, name: basename(path) || path, depth, isOpen, isNew, count });
        if (isOpen) list(folder, depth + 1, leadsDown);
      });
      files.sort((a, b) => collator.compare(placeOf(a), placeOf(b)));
      for (const entry of files) rows.push({ entry, depth });
    };
    list(this.root, 0, true);
    return rows;
  }

  private folderAt(path: string): Folder {
    let folder = this.byPath.get(path);
    if (!folder) {
      this.byPath.set(path, (folder = { path, folders: [], files: [], count: 0, isNew: true }));
      this.folderAt(path === '/' ? '' : dirname(path)).folders.push(folder);
    }
    return folder;
  }
}

function countFiles(folder: Folder): number {
  return (folder.count = folder.folders.reduce((sum, inner) => sum + countFiles(inner), folder.files.length));
}
