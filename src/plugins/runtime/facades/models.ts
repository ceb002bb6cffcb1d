import type { FieldValue, Values } from '../../../library/fields.js';
import type { Album, Item } from '../../../library/types.js';
import { copyData, seal } from './seal.js';

// Classes, since a template function is handed one for each track: they cost one small object a row.
class SealedModel<Model extends Item | Album> {
  readonly #model: Model;
  readonly id: number;
  readonly kind: Model['kind'];

  constructor(model: Model) {
    this.#model = model;
    this.id = model.id;
    this.kind = model.kind;
  }

  get(field: string): FieldValue | undefined {
    return copyData(this.#model.get(field));
  }

  stored(field: string): FieldValue | undefined {
    return copyData(this.#model.stored(field));
  }

  values(): Values {
    return copyData(this.#model.values());
  }

  format(template: string): string {
    return this.#model.format(template);
  }
}

class SealedItem extends SealedModel<Item> implements Item {
  readonly #item: Item;

  constructor(item: Item) {
    super(item);
    this.#item = item;
  }

  get path(): string {
    return this.#item.path;
  }

  album(): Album | undefined {
    return sealModel(this.#item.album());
  }

  destination(): string {
    return this.#item.destination();
  }
}

class SealedAlbum extends SealedModel<Album> implements Album {
  readonly #album: Album;

  constructor(album: Album) {
    super(album);
    this.#album = album;
  }

  items(): Item[] {
    return this.#album.items().map(sealModel);
  }
}

seal('model', SealedModel.prototype, { source: 'context.library' });
seal('item', SealedItem.prototype);
seal('album', SealedAlbum.prototype);

export function sealModel<Model extends Item | Album | undefined>(model: Model): Model {
  if (model === undefined || model instanceof SealedModel) return model;
  return (model.kind === 'item' ? new SealedItem(model) : new SealedAlbum(model)) as Item | Album as Model;
}
