import { convertTracks } from '../../../operations/convert/convert.js';
import { Converter } from '../../../operations/convert/converter.js';
import type { ConvertOutcome, Destination } from '../../../operations/convert/types.js';
import { join } from '../../../util/path.js';
import { formatOffers, settingsFor, type FormatChoice, type FormatOffer } from '../convert-choice.js';
import { createBrowserFileSystem } from '../file-system.js';
import { rememberSource } from '../import-source.js';
import type { Workspace } from '../types.js';

export interface ConvertService {
  formats(): FormatOffer[];
  /** How many of the tracks would be converted. */
  count(ids: number[], choice: FormatChoice): number;
  /** Without a folder, the converted files take the place of the originals, which go to the trash. */
  convert(ids: number[], choice: FormatChoice, folder?: FileSystemDirectoryHandle): Promise<ConvertOutcome>;
}

export default function convertService({ session }: Workspace): ConvertService {
  const { library, changes, plugins, config } = session;

  async function destinationOf(handle: FileSystemDirectoryHandle): Promise<Destination> {
    const [source, files] = [await rememberSource(handle), createBrowserFileSystem(handle)];
    changes.attach(source, files);
    return { files, root: '', source };
  }

  return {
    formats: () => formatOffers(session),
    count(ids, choice) {
      const converter = new Converter(session, settingsFor(session, choice));
      return ids.flatMap((id) => library.item(id) ?? []).filter((item) => converter.converts(item)).length;
    },
    async convert(ids, choice, handle) {
      const destination = handle && (await destinationOf(handle));
      return convertTracks(
        session,
        { ids, settings: settingsFor(session, choice), destination },
        {
          async onMade({ path, supersedes = false }, item) {
            const dest = join(destination?.source ?? config.directory, path);
            await plugins.emit('after_convert', { item, dest, keepnew: supersedes });
          },
        },
      );
    },
  };
}
