import * as v from 'valibot';
import { ChardError } from '../../util/errors.js';
import type { PanelBlock } from '../api/panel.js';

/** The page draws every line of a panel. */
const MOST_LINES = 1000;

const text = v.pipe(v.union([v.string(), v.number(), v.boolean()]), v.transform(String));
const list = <Entry extends v.GenericSchema>(entry: Entry) => v.pipe(v.array(entry), v.maxLength(MOST_LINES));

const blocksSchema = list(
  v.variant('type', [
    v.object({ type: v.picklist(['heading', 'text']), text }),
    v.object({ type: v.literal('facts'), facts: list(v.tuple([text, text])) }),
    v.object({ type: v.literal('table'), columns: list(text), rows: list(list(text)) }),
    v.object({ type: v.literal('search'), label: text, query: text }),
    v.object({ type: v.literal('button'), label: text, action: text }),
  ]),
);

/** Leaves nothing but plain data, so that a plugin can hand the page neither markup nor code. */
export function checkBlocks(blocks: unknown): PanelBlock[] {
  const result = v.safeParse(blocksSchema, blocks);
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new ChardError(`its panel cannot be drawn, at ${v.getDotPath(issue) ?? 'the top'}: ${issue.message}`);
}
