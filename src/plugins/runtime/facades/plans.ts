import { labelled } from '../../../changes/label.js';
import type { Note, Plan } from '../../../changes/types.js';
import { msg, type Text } from '../../../i18n/message.js';
import { ChardError } from '../../../util/errors.js';
import { ownStep } from './steps.js';

const isText = (value: unknown): value is Text =>
  typeof value === 'string' || typeof (value as Partial<Note> | undefined)?.message === 'string';

/** Every plan from a plugin passes through here before it is checked or applied. */
export function ownPlan(plugin: string, plan: Plan): Plan {
  if (!Array.isArray(plan?.steps)) {
    throw new ChardError(
      msg('not-a-plan', 'A plan must be an object with a list of steps. A plan that is being made must be awaited.'),
    );
  }
  // By name, since a spread would miss the getters of a class.
  const { label, title, steps, notes, revision } = plan;
  const name = label && isText(label) ? label : msg('plugin-change', 'A change by {plugin}', { plugin });
  return {
    title,
    ...labelled(name),
    steps: steps.map((step, index) => ownStep(plugin, step, index)),
    notes: notes ?? [],
    revision,
  };
}
