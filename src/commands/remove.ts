import { planAlbumRemoval } from '../operations/organize/removal.js';
import { counted } from '../util/amounts.js';
import { ALBUM } from './shared/options.js';
import { confirmSome, describe, selectSome, tracksOf } from './shared/selection.js';
import type { Command } from './types.js';

export const removeCommand: Command = {
  name: 'remove',
  aliases: ['rm'],
  help: 'remove tracks or albums from the library',
  usage: '[QUERY]',
  options: [
    ALBUM,
    { name: 'delete', short: 'd', help: "move their files to the music folder's trash too" },
    { name: 'force', short: 'f', help: 'do not ask first' },
  ],
  async run(call) {
    const { session, console, options } = call;
    const trash = options.flag('delete');
    const { kind, ids: matching } = selectSome(call);
    const tracks = (ids: number[]): number[] => tracksOf(call, { kind, ids });
    const show = (id: number): void => {
      if (kind === 'album') console.print();
      describe(call, { kind: 'item', ids: tracks([id]) }, trash ? '$path - $title' : '').forEach((line) =>
        console.print(line),
      );
    };

    let ids = matching;
    if (!options.flag('force')) {
      ids.forEach(show);
      const amount = counted(tracks(ids).length, trash ? 'file' : 'item');
      const what = kind === 'album' ? `${amount} in ${counted(ids.length, 'album')}` : amount;
      const questions = trash
        ? { all: `Really DELETE ${what}?`, each: 'Really DELETE?' }
        : { all: `Really remove ${what} from the library?`, each: 'Really remove from the library?' };
      ids = await confirmSome(call, ids, questions, show);
    }
    if (ids.length === 0) return;
    const { library, host, changes } = session;
    const planning =
      kind === 'album'
        ? planAlbumRemoval({ library, files: host.files }, ids, { trash })
        : changes.planRemoval(ids, { trash });
    await call.apply(await planning);
  },
};
