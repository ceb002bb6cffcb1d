import { FIXED_FIELDS, type Values } from '../../library/fields.js';
import type { Item } from '../../library/types.js';
import { tagFields } from '../../tags/index.js';

const BLANK_TAGS = Object.fromEntries(
  [...tagFields()].filter((field) => FIXED_FIELDS.item.has(field)).map((field) => [field, null]),
);

/** What a track holds once its file has had the last word. An album artist that was inferred, never tagged, stays. */
export function valuesFromFile(item: Item, values: Values): Values {
  const isInferred =
    !values.albumartist && item.stored('album') === values.album && item.stored('artist') === values.artist;
  const credit: Values = isInferred
    ? { albumartist: item.stored('albumartist') ?? null, comp: values.comp ?? item.stored('comp') ?? null }
    : {};
  return { ...BLANK_TAGS, ...values, ...credit };
}
