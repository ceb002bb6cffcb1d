import { withPath } from '../../../util/errors.js';
import { basename, dirname, TRASH_FOLDER } from '../../../util/path.js';
import { Dismissed } from '../../../operations/refresh/dismissed.js';
import { lastScan, type ScanReport } from '../../../operations/refresh/report.js';
import { scanFolder } from '../../../operations/refresh/scan.js';
import { isAudioPath } from '../../../tags/index.js';
import { observeFolder } from '../observer.js';
import type { Workspace } from '../types.js';

export interface FolderReport {
  scan: ScanReport | undefined;
  /** The music that the browser leaves out of its listings, or `undefined` before that has been checked. */
  hidden: string[] | undefined;
}

export interface FolderService {
  scan(): Promise<ScanReport>;
  report(): FolderReport;
  /** Lets the next scan add the files whose tracks were removed from the library. */
  welcomeBack(): void;
  /** Writes the sample's files, unless they are there. */
  createSample(): Promise<void>;
  /** From now on, outside changes bring a rescan, which is published as `rescanned`. */
  observe(): Promise<void>;
  /** Given every path in the folder, finds the music among them that a handle's listing leaves out. */
  findHidden(paths: string[]): Promise<string[]>;
  save(): Promise<void>;
  undo(batch: number): Promise<string[]>;
}

export default function folderService(workspace: Workspace): FolderService {
  const { session } = workspace;
  const { library, host } = session;
  const hiddenMusic = library.records<string[]>('hidden-music');
  let isObserved = false;
  let scansFinished = 0;

  async function scan(label: string): Promise<ScanReport> {
    const report = await workspace.job(label, (watch) => scanFolder(session, watch));
    if (!report.cancelled) scansFinished++;
    return report;
  }

  return {
    scan: () => scan('Scanning'),
    welcomeBack: () => new Dismissed(library).forget(),
    report: () => ({ scan: lastScan(library), hidden: hiddenMusic.get('paths') }),
    async save() {
      await library.save();
      // With nothing left to write, no commit would otherwise take the failure off the page.
      await host.store.commit([]);
    },

    createSample: () =>
      workspace.job('Making the sample library', async (watch) => {
        if (lastScan(library) || (await host.files.list('')).length > 0) return;
        const { createSampleLibrary } = await import('../sample/sample.js');
        await createSampleLibrary(host.files, watch);
      }),

    async observe() {
      if (isObserved) return;
      isObserved = true;
      const rescan = async (): Promise<void> => workspace.publish('rescanned', await scan('Reading outside changes'));
      const before = scansFinished;
      // The browser can take seconds to start watching. Changes since a scan that ended meanwhile would go unseen.
      if ((await observeFolder(workspace, rescan)) && scansFinished > before) await rescan();
    },

    async findHidden(paths) {
      const listings = new Map<string, Set<string>>();
      const isListed = async (path: string): Promise<boolean> => {
        if (!path) return true;
        const parent = dirname(path);
        if (!listings.has(parent)) {
          const entries = (await isListed(parent)) ? await host.files.list(parent) : [];
          listings.set(parent, new Set(entries.map(({ name }) => name)));
        }
        return listings.get(parent)?.has(basename(path)) ?? false;
      };
      const hidden: string[] = [];
      for (const path of paths.toSorted()) {
        if (isAudioPath(path) && !path.startsWith(`${TRASH_FOLDER}/`) && !(await isListed(path))) hidden.push(path);
      }
      hiddenMusic.set('paths', hidden);
      await library.save();
      workspace.changed();
      return hidden;
    },

    async undo(batch) {
      const { problems } = await workspace.job('Undoing', (watch) => session.changes.undo(batch, watch));
      return problems.map(withPath);
    },
  };
}
