import type { LibraryCore } from '../library/library-core.js';
import type { Item, RowChange } from '../library/types.js';
import { ChardError } from '../util/errors.js';
import type { Emitter } from '../util/events.js';
import type { Operation, TagsOperation } from './operations.js';
import type { ChangeEvents, StoreEvent, WriteEvent } from './types.js';

const COPY_EVENTS = {
  copy: 'item_copied',
  link: 'item_linked',
  hardlink: 'item_hardlinked',
  reflink: 'item_reflinked',
} as const;

type Wishes = Pick<WriteEvent, 'tags' | 'cover' | 'pictures' | 'scrub'>;

function storeEvent({ kind, id, before, after }: RowChange): StoreEvent {
  const names = Object.keys(after ?? before ?? {});
  const fields = names.map((name) => [name, { old: before?.[name] ?? null, new: after?.[name] ?? null }] as const);
  return { kind, id, action: before && after ? 'edit' : after ? 'add' : 'remove', fields: Object.fromEntries(fields) };
}

/** Tells plugins of operations in terms of tracks and albums. Temporary names are not their concern. */
export class Announcer {
  private waiting = 0;

  constructor(
    private readonly library: LibraryCore,
    private readonly events: Emitter<ChangeEvents>,
  ) {}

  /** A run is waiting for a listener, which would wait for ever if it asked for a run of its own. */
  get isHoldingRun(): boolean {
    return this.waiting > 0;
  }

  async beforeMove(operation: Operation): Promise<void> {
    if (operation.kind !== 'move' || operation.parks || operation.trash) return;
    const item = this.events.listens('before_item_moved') && this.itemOf(operation);
    if (!item) return;
    const source = operation.origin ?? operation.from;
    await this.holding(() => this.events.emit('before_item_moved', { item, source, destination: operation.to }));
  }

  async beforeStore(changes: () => readonly RowChange[]): Promise<void> {
    if (!this.events.listens('before_store')) return;
    for (const change of changes()) await this.holding(() => this.events.emit('before_store', storeEvent(change)));
  }

  async beforeWrite(operation: TagsOperation, wishes: Wishes): Promise<Wishes> {
    const item = this.events.listens('write') && this.itemOf(operation);
    if (!item) return wishes;
    const event: WriteEvent = { ...wishes, item, path: operation.path, changed: Object.keys(operation.tags) };
    const [answer] = await this.holding(() => this.events.emit('write', event));
    if (answer?.veto) throw new ChardError(`The tags of "${operation.path}" were not written: ${answer.veto}`);
    return event;
  }

  async afterwards(operations: readonly Operation[], removed: readonly RowChange[]): Promise<void> {
    const { events } = this;
    for (const operation of operations) {
      await this.afterFile(operation);
      const isNewArt = operation.artOf !== undefined && (operation.kind === 'write' || operation.kind === 'copy');
      const isFirstArt = operation.artOf !== undefined && operation.kind === 'move' && operation.formerArt === null;
      const album = (isNewArt || isFirstArt) && this.library.album(operation.artOf ?? 0);
      if (album) await events.emit('art_set', { album });
    }
    for (const { kind, id, before } of removed) await events.emit(`${kind}_removed`, { id, values: before ?? {} });
  }

  private async afterFile(operation: Operation): Promise<void> {
    const { events } = this;
    if (operation.kind === 'tags') {
      const item = events.listens('after_write') && !operation.idle && this.itemOf(operation);
      if (item) await events.emit('after_write', { item, path: item.path });
    } else if (operation.kind === 'copy' || (operation.kind === 'move' && !operation.parks && !operation.trash)) {
      const name = operation.kind === 'move' || operation.moves ? 'item_moved' : COPY_EVENTS[operation.mode];
      const source = (operation.kind === 'move' && operation.origin) || operation.from;
      const item = events.listens(name) && this.itemOf(operation);
      if (item) await events.emit(name, { item, source, destination: operation.to });
    }
  }

  private itemOf({ item }: Operation): Item | undefined {
    return item === undefined ? undefined : this.library.item(item);
  }

  private async holding<Result>(listen: () => Promise<Result>): Promise<Result> {
    this.waiting++;
    return listen().finally(() => this.waiting--);
  }
}
