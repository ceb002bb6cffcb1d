import { msg } from '../i18n/message.js';
import type { LibraryCore } from '../library/library-core.js';
import type { Item, RowChange } from '../library/types.js';
import { ChardError } from '../util/errors.js';
import type { Emitter } from '../util/events.js';
import type { Operation, TagsOperation } from './operations.js';
import type { BatchEvent, ChangeEvents, StoreEvent, WriteEvent } from './types.js';

const COPY_EVENTS = {
  copy: 'item_copied',
  link: 'item_linked',
  hardlink: 'item_hardlinked',
  reflink: 'item_reflinked',
} as const;

/** What a tag write is to put in the file. */
export type TagRequest = Pick<WriteEvent, 'tags' | 'cover' | 'pictures' | 'scrub'>;

function storeEvent({ kind, id, before, after }: RowChange): StoreEvent {
  const names = Object.keys(after ?? before ?? {});
  const fields = names.map((name) => [name, { old: before?.[name] ?? null, new: after?.[name] ?? null }] as const);
  return { kind, id, action: before && after ? 'edit' : after ? 'add' : 'remove', fields: Object.fromEntries(fields) };
}

/** Tells plugins of operations in terms of tracks and albums. Temporary names are not their concern. */
export class Announcer {
  constructor(
    private readonly library: LibraryCore,
    private readonly events: Emitter<ChangeEvents>,
  ) {}

  get listensBefore(): boolean {
    return this.listensToWrites || this.events.listens('before_store') || this.events.listens('before_item_moved');
  }

  get listensToWrites(): boolean {
    return this.events.listens('write');
  }

  get listensAfterBatch(): boolean {
    return this.events.listens('after_batch');
  }

  async before(operation: Operation): Promise<void> {
    const { events } = this;
    let changes: readonly RowChange[] = operation.rows ?? [];
    if (operation.kind === 'move' && operation.item !== undefined && !operation.parks) {
      const [source, destination] = [operation.origin ?? operation.from, operation.to];
      const item = !operation.trash && events.listens('before_item_moved') && this.itemOf(operation);
      if (item) await events.emit('before_item_moved', { item, source, destination });
      if (changes.length === 0) {
        changes = [{ kind: 'item', id: operation.item, before: { path: source }, after: { path: destination } }];
      }
    }
    if (!events.listens('before_store')) return;
    for (const change of changes) await events.emit('before_store', storeEvent(change));
  }

  async beforeWrite(operation: TagsOperation, request: TagRequest): Promise<TagRequest> {
    const item = this.itemOf(operation);
    if (!item) return request;
    const { path } = item;
    const event: WriteEvent = { ...request, item, path, changed: Object.keys(operation.tags) };
    const [answer] = await this.events.emit('write', event);
    if (!answer?.veto) return event;
    const reason = String(answer.veto);
    throw new ChardError(msg('write-vetoed', 'The tags of "{path}" were not written: {reason}', { path, reason }));
  }

  async afterBatch(event: BatchEvent): Promise<void> {
    await this.events.emit('after_batch', event);
  }

  async afterwards(operations: readonly Operation[], removed: readonly RowChange[]): Promise<void> {
    const { events } = this;
    for (const operation of operations) {
      await this.afterFile(operation);
      const isNewArt = operation.artOf !== undefined && ['write', 'produce', 'copy'].includes(operation.kind);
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
}
