import { convertTracks } from '../../../operations/convert/convert.js';
import { Converter } from '../../../operations/convert/converter.js';
import { commandsFor } from '../../../operations/convert/describe.js';
import { deviceAt, folderAt } from '../../../operations/convert/destination.js';
import { planDevice } from '../../../operations/convert/device/plan.js';
import { previewOf } from '../../../operations/convert/device/preview.js';
import { syncDevice } from '../../../operations/convert/device/sync.js';
import { incomingConversions, planStreams } from '../../../operations/convert/incoming.js';
import { planConversions } from '../../../operations/convert/plan.js';
import { tracksOfPlaylist } from '../../../operations/convert/playlist-tracks.js';
import type { ConvertRequest } from '../../../operations/convert/types.js';
import type { Converting, ConvertOrder } from '../../api/convert.js';
import { sealModel } from '../facades/models.js';
import { copyData } from '../facades/seal.js';
import { unsealTask } from '../facades/tasks.js';
import type { PluginScope } from '../scope.js';

export function converting({ plugin: owner, operations }: PluginScope): Converting {
  const requestOf = ({ ids, settings, folder }: ConvertOrder): ConvertRequest => ({
    ids,
    settings,
    destination: { files: operations.host.files, root: folder },
  });

  return {
    check: (settings) => void new Converter(operations, settings),
    folderAt: (path, resolvePath) => folderAt(operations, path, resolvePath),
    async pretend(order) {
      const converter = new Converter(operations, order.settings);
      const { conversions, problems } = await planConversions(converter, requestOf(order));
      return { commands: conversions.flatMap((one) => commandsFor(converter, one)), problems };
    },
    async convert(order, { onMade, ...options }) {
      const outcome = await convertTracks(operations, requestOf(order), {
        ...options,
        owner,
        onMade: (conversion, item) => onMade?.({ ...conversion }, sealModel(item)),
      });
      return copyData(outcome);
    },
    async planDevice({ ids, settings, folder }, watch) {
      const plan = await planDevice(operations, { ids, settings, folder: deviceAt(operations, folder) }, watch);
      return { ...copyData(previewOf(plan)), run: (signal) => syncDevice(operations, plan, { signal, owner }) };
    },
    tracksOfPlaylist: (path) => tracksOfPlaylist(operations, path),
    convertIncoming(task, settings) {
      const { files, tracks } = unsealTask(task);
      // Music that is imported again stays as it is.
      const fresh = tracks.filter(({ itemId }) => itemId === undefined);
      incomingConversions(operations, settings, files, fresh).forEach((incoming, n) => {
        if (!incoming) return;
        const { extension, format, produce } = incoming;
        const track = fresh[n]!;
        track.conversion = { extension, produce, deletesOriginal: settings.delete_originals };
        if (format) track.values.format = format;
      });
    },
    planStreams: (items) => planStreams(operations, items),
  };
}
