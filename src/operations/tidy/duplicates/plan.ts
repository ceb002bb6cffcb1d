import { mapAll } from '../../../changes/helpers.js';
import type { Note, Plan, Step } from '../../../changes/types.js';
import { msg, type Message } from '../../../i18n/message.js';
import { knownTracks } from '../../../library/file-state.js';
import type { LibraryCore } from '../../../library/library-core.js';
import { groupBy } from '../../../util/group-by.js';
import type { Watch } from '../../../util/progress.js';
import type { OperationContext } from '../../context.js';
import { inheriting } from '../../findings/best-copy.js';
import { followMoves } from '../../playlists/follow.js';
import { whyNotAsKnown } from '../plan-tags.js';
import type { Offer } from '../types.js';
import { lookAt } from './flaws.js';
import { passCovers } from './pass-covers.js';

export interface CopyData {
  /** For each alternative: the tracks that go if it is kept, each with the one that stands in for it. */
  swaps: (readonly [spare: number, kept: number])[][];
  /** By id: its `IDENTITY` when it was compared. */
  seen: Map<number, string>;
}

export const IDENTITY = ['title', 'artist', 'album', 'track', 'length'];

async function whyHeld(
  context: OperationContext,
  { seen }: CopyData,
  spare: number,
  kept: number,
): Promise<Message | undefined> {
  const { library, host } = context;
  const [goes, stays] = [library.item(spare), library.item(kept)];
  if (!goes) return undefined;
  if (!stays) return msg('kept-copy-gone', 'The copy to keep is no longer in the library.');
  for (const item of [goes, stays]) {
    if (IDENTITY.map((field) => item.stored(field)).join('\0') !== seen.get(item.id)) {
      return msg('track-edited', 'The track "{path}" has been edited.', { path: item.path });
    }
  }
  const [spareFile, keptFile] = knownTracks(library, [spare, kept]);
  const changes = [await whyNotAsKnown(host.files, keptFile!), await whyNotAsKnown(host.files, spareFile!)];
  const change = changes[0] ?? (changes[1]?.code === 'missing' ? undefined : changes[1]);
  if (change) return change;
  const [own, other] = [await lookAt(context, kept, stays.path), await lookAt(context, spare, goes.path)];
  if (own.file === other.file)
    return msg('same-file', '"{path}" is the same file, by another name.', { path: stays.path });
  return (
    own.flaw &&
    msg('kept-copy-damaged', 'The copy to keep, "{path}", is damaged. {reason}', { path: stays.path, reason: own.flaw })
  );
}

/** Each spare copy goes to the trash only while a sound one stays. Its ratings, playlist entries and cover pass to that one. */
export async function planDuplicates(
  context: OperationContext,
  accepted: readonly { offer: Offer<CopyData>; alternative: number }[],
  watch: Watch,
): Promise<Plan> {
  const { library, host, changes } = context;
  const { revision } = library;
  const notes: Note[] = [];
  const heirs = new Map<number, number>();
  // A copy that one offer keeps may be the spare of another.
  const lastHeir = (id: number): number => (heirs.has(id) ? lastHeir(heirs.get(id)!) : id);
  for (const [done, { offer, alternative }] of accepted.entries()) {
    watch.onProgress?.({ done, total: accepted.length });
    await watch.checkpoint?.();
    watch.signal?.throwIfAborted();
    const swaps = offer.data.swaps[alternative]!.filter(([spare]) => library.item(spare));
    const reasons = await mapAll(swaps, ([spare, kept]) => whyHeld(context, offer.data, spare, kept));
    const held = reasons.findIndex(Boolean);
    if (held >= 0) {
      const [item] = swaps[held]!;
      const path = library.item(item)?.path ?? '';
      notes.push({
        level: 'held',
        item,
        path,
        ...msg('copy-stays', '"{path}" and the rest of its copy stay. {reason}', { path, reason: reasons[held]! }),
      });
      continue;
    }
    for (const [spare, kept] of swaps) if (!heirs.has(spare) && lastHeir(kept) !== spare) heirs.set(spare, kept);
  }

  const removal = await changes.planRemoval([...heirs.keys()], { trash: true });
  const swaps = removal.steps.flatMap((step) =>
    step.kind === 'trash' && step.item ? [{ spare: step.item, kept: lastHeir(step.item), from: step.path }] : [],
  );
  const moves = swaps.map(({ from, kept }) => ({ from, to: library.item(kept)?.path ?? from, item: kept }));
  const lists = await followMoves({ library, files: host.files }, moves, { ...watch, playlistsOnly: true });
  const trashed = new Set(removal.steps.flatMap((step) => (step.kind === 'trash' ? step.path : [])));
  const covers = await passCovers(context, swaps, trashed, watch);
  const isPrune = ({ kind }: Step): boolean => kind === 'prune';
  return {
    ...removal,
    steps: [
      ...removal.steps.filter((step) => !isPrune(step) && !(step.kind === 'trash' && covers.spared.has(step.path))),
      ...inheritance(library, swaps),
      ...lists.steps,
      ...covers.steps,
      ...removal.steps.filter(isPrune),
    ],
    notes: [...notes, ...removal.notes, ...lists.notes],
    revision,
  };
}

function inheritance(library: LibraryCore, swaps: readonly { spare: number; kept: number }[]): Step[] {
  const albumOf = (id: number): number => Number(library.item(id)?.stored('album_id'));
  const going = new Set(swaps.map(({ spare }) => spare));
  // A step for every track that is kept makes the plan stale if one is removed before the plan has its turn.
  const tracks = Array.from(
    groupBy(swaps, ({ kept }) => kept),
    ([item, own]): Step => {
      const spares = own.map(({ spare }) => spare);
      return { kind: 'rows', item, follows: spares[0], rows: inheriting(library, 'item', item, spares) };
    },
  );
  const albums = Array.from(
    groupBy(swaps, ({ kept }) => albumOf(kept)),
    ([album, own]): Step[] => {
      const emptied = [...new Set(own.map(({ spare }) => albumOf(spare)))].filter((id) =>
        library
          .album(id)
          ?.items()
          .every((item) => going.has(item.id)),
      );
      const rows = album ? inheriting(library, 'album', album, emptied) : [];
      return rows.length > 0 ? [{ kind: 'rows', follows: own[0]!.spare, rows }] : [];
    },
  );
  return [...tracks, ...albums.flat()];
}
