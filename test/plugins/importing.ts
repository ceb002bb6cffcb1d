import { startImport } from '../../src/importer/start-import.js';
import type { FileSystem } from '../../src/platform/file-system.js';
import { createMemoryFileSystem } from '../../src/hosts/memory/file-system.js';
import { audioBytes } from '../support/audio.js';
import type { Session } from '../../src/session/types.js';

export async function albumFolder(): Promise<FileSystem> {
  const track = (title: string, track: number) => audioBytes('mp3', { title, track, artist: 'Low', album: 'Trust' });
  return createMemoryFileSystem({ files: { 'new/1.mp3': await track('One', 1), 'new/2.mp3': await track('Two', 2) } });
}

/** Imports the folder `new`, answering every question with the plugin's choice of that label. */
export async function importFrom(session: Session, files: FileSystem, label?: string) {
  const importing = await startImport(session, { source: { name: 'Downloads', files }, paths: ['new'] });
  await importing.advance();
  for (const entry of importing.entries.filter(({ state }) => state === 'asking')) {
    const choices = await importing.queue.choices(entry);
    await importing.choose(
      entry,
      choices.find((choice) => choice.label === label)!,
    );
  }
  await importing.commit();
  await importing.close();
  return importing;
}
