import type { OperationContext } from '../context.js';
import * as editor from './editor.js';
import type { CoverEdit, CoverPlan as Plan, CoverState } from './types.js';

export type CoverPlan = Omit<Plan, 'effects'> & { effects: string[] };

export const coverState = (
  context: OperationContext,
  { kind, ids }: { kind: string; ids: number[] },
): Promise<CoverState> =>
  editor.coverState(
    context,
    kind === 'item'
      ? ids
      : ids.flatMap(
          (id) =>
            context.library
              .album(id)
              ?.items()
              .map((item) => item.id) ?? [],
        ),
  );

export async function planCover(context: OperationContext, tracks: number[], edit: CoverEdit): Promise<CoverPlan> {
  const plan = await editor.planCover(context, tracks, edit);
  return { ...plan, effects: plan.effects.map(({ message }) => message) };
}
