import type { Message } from '../../i18n/message.js';
import type { FieldValue } from '../../library/fields.js';
import type { Kind, Offer } from './types.js';

/** One kind's value for a field, and the one before it that it went on from. */
export interface Link {
  readonly kind: string;
  readonly value: FieldValue;
  readonly reason: Message;
  readonly earlier: Link | undefined;
}

interface Common {
  /** Of its first track. */
  readonly row: number;
  readonly kind: string;
  readonly sure: boolean;
  ticked: boolean;
}

/** A proposal for a tag. A field has at most a sure one, and an unsure one that goes on from it. */
export interface TagEntry extends Common {
  readonly offer?: undefined;
  readonly item: number;
  readonly field: string;
  readonly before: FieldValue;
  /** Its value is the one proposed. */
  last: Link;
  /** The user's own value. */
  edited: FieldValue | undefined;
}

export interface OfferEntry extends Common {
  readonly offer: Offer;
  readonly maker: Kind;
  alternative: number;
}

export type Entry = TagEntry | OfferEntry;

export const offerId = (kind: string, key: string): string => `${kind}/${key}`;

export const idOf = (entry: Entry): string =>
  entry.offer ? offerId(entry.kind, entry.offer.key) : `${entry.item}:${entry.field}${entry.sure ? '' : '?'}`;

export const itemsOf = (entry: Entry): readonly number[] => (entry.offer ? entry.offer.items : [entry.item]);

export const valueOf = ({ edited, last }: TagEntry): FieldValue => (edited === undefined ? last.value : edited);

/** The earliest first. */
export const linksOf = (link: Link | undefined): Link[] => (link ? [...linksOf(link.earlier), link] : []);
