import * as v from 'valibot';
import { msg, type Text } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import type { ScreenBlock } from '../api/app.js';
import type { PanelBlock } from '../api/panel.js';
import { id, iterableOf, parse, plain, text } from './app-shapes.js';

/** The page draws every line of a panel. A track list has no such limit. */
const MOST_LINES = 1000;

const list = <Entry extends v.GenericSchema>(entry: Entry) => v.pipe(v.array(entry), v.maxLength(MOST_LINES));

const panelBlocks = [
  v.object({ type: v.picklist(['heading', 'text']), text }),
  v.object({ type: v.literal('facts'), facts: list(v.tuple([text, text])) }),
  v.object({ type: v.literal('table'), columns: list(text), rows: list(list(text)) }),
  v.object({ type: v.literal('search'), label: text, query: plain }),
  v.object({ type: v.literal('button'), label: text, action: plain }),
] as const;

const input = { name: v.pipe(v.string(), v.nonEmpty()), label: text };
const distinctIds = v.pipe(
  iterableOf(id),
  v.transform((ids) => [...new Set(ids)]),
);

const screenBlock = v.variant('type', [
  ...panelBlocks,
  v.object({ type: v.literal('input'), ...input, value: v.optional(plain), placeholder: v.optional(text) }),
  v.object({ type: v.literal('number'), ...input, value: v.optional(v.pipe(v.number(), v.finite())) }),
  v.object({ type: v.literal('checkbox'), ...input, value: v.optional(v.boolean()) }),
  v.object({ type: v.literal('choice'), ...input, value: v.optional(plain), options: list(v.tuple([plain, text])) }),
  v.object({
    type: v.literal('tracks'),
    query: v.optional(v.string()),
    ids: v.optional(distinctIds),
    fields: v.optional(v.pipe(list(v.string()), v.nonEmpty())),
  }),
]);

const panelSchema = list(v.variant('type', panelBlocks));
const screenSchema = list(screenBlock);

export function checkBlocks(blocks: unknown): PanelBlock<Text>[] {
  return parse(
    panelSchema,
    blocks,
    ({ place, reason }) =>
      new ChardError(
        msg('bad-blocks', 'its panel cannot be drawn, at {place, select, top {the top} other {{place}}}: {reason}', {
          place,
          reason,
        }),
      ),
  );
}

export function checkScreenBlocks(given: unknown): ScreenBlock[] {
  const blocks = parse(
    screenSchema,
    given,
    ({ place, reason }) =>
      new ChardError(
        msg('bad-blocks', 'its screen cannot be drawn, at {place, select, top {the top} other {{place}}}: {reason}', {
          place,
          reason,
        }),
      ),
  );
  const lists = blocks.filter((block) => block.type === 'tracks');
  if (lists.length > 1) throw new ChardError(msg('bad-blocks', 'its screen has more than one track list'));
  if (lists.some(({ query, ids }) => query === undefined && !ids)) {
    throw new ChardError(msg('bad-blocks', 'its track list has neither a query nor ids'));
  }
  const names = blocks.flatMap((block) => ('name' in block ? block.name : []));
  const name = names.find((each, n) => names.indexOf(each) < n);
  if (name) throw new ChardError(msg('bad-blocks', 'its screen has two inputs named "{name}"', { name }));
  return blocks;
}
