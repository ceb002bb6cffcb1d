import { titleOf } from '../../changes/label.js';
import type { ChangeRunner, Outcome, Plan } from '../../changes/types.js';
import { withPath } from '../../util/errors.js';
import type { CommandCall } from '../types.js';

type Call = Pick<CommandCall, 'session' | 'console' | 'options' | 'signal'>;

/** What a plan holds back is a failure, unless the user only asked to see it. */
export function printNotes({ console, options }: Call, { notes }: Plan): void {
  for (const note of notes) {
    if (note.level === 'info') console.note(withPath(note));
    else if (note.level === 'held' && !options.flag('pretend')) console.fail(withPath(note));
    else console.note(`${console.paint('text_warning', 'warning:')} ${withPath(note)}`);
  }
}

export function printOutcome({ console }: Call, outcome: Outcome): Outcome {
  for (const problem of outcome.problems) console.fail(withPath(problem));
  if (outcome.cancelled) console.note('Stopped part of the way. "finish" does the rest, and "undo" takes it back.');
  return outcome;
}

export async function applyPlan(
  call: Call,
  plan: Plan,
  batch?: number,
  runner: Pick<ChangeRunner, 'apply'> = call.session.changes,
): Promise<Outcome> {
  const { console, signal } = call;
  signal.throwIfAborted();
  printNotes(call, plan);
  return printOutcome(call, await console.progress(titleOf(plan), (watch) => runner.apply(plan, { ...watch, batch })));
}
