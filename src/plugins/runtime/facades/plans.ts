import type { Plan, RecordEdit, Step } from '../../../changes/types.js';
import { msg } from '../../../i18n/message.js';
import { ChardError } from '../../../util/errors.js';

/** The name of the records that hold a plugin's `settings`. */
export const settingsName = (plugin: string): string => `plugin:${plugin}`;

/** Every plan from a plugin passes through here before it is checked or applied. */
export function ownPlan(plugin: string, plan: Plan): Plan {
  if (!Array.isArray(plan?.steps)) {
    throw new ChardError(
      msg('not-a-plan', 'A plan must be an object with a list of steps. A plan that is being made must be awaited.'),
    );
  }
  const ownStep = (step: Step): Step =>
    step?.kind === 'records' && Array.isArray(step.records)
      ? { ...step, records: step.records.map((edit: RecordEdit) => ownRecord(plugin, edit)) }
      : step;
  return { ...plan, steps: plan.steps.map(ownStep), notes: plan.notes ?? [] };
}

function ownRecord(plugin: string, edit: RecordEdit): RecordEdit {
  const name = settingsName(plugin);
  if (edit?.name === 'settings' || edit?.name === name) return { ...edit, name };
  throw new ChardError(
    msg('foreign-records', 'A plugin can change no records but its own. Name them "settings", not "{name}".', {
      name: String(edit?.name),
    }),
  );
}
