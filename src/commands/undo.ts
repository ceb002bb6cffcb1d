import type { Outcome } from '../changes/types.js';
import { msg } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';
import { namedBatch } from './shared/batches.js';
import { printOutcome } from './shared/plans.js';
import type { Command, CommandCall } from './types.js';

export const undoCommand: Command = {
  name: 'undo',
  help: 'take back the last change, or the one with this number',
  usage: '[NUMBER]',
  async run(call) {
    const id = namedBatch(call)?.id;
    report(
      call,
      'Undone',
      await call.console.progress(msg('undoing', 'Undoing'), (watch) => call.session.changes.undo(id, watch)),
    );
  },
};

export const redoCommand: Command = {
  name: 'redo',
  help: 'make the change that was undone last again, or the one with this number',
  usage: '[NUMBER]',
  async run(call) {
    const id = namedBatch(call)?.id;
    report(
      call,
      'Redone',
      await call.console.progress(msg('redoing', 'Redoing'), (watch) => call.session.changes.redo(id, watch)),
    );
  },
};

export const finishCommand: Command = {
  name: 'finish',
  help: 'do the rest of a change that was stopped or cut short',
  usage: '[NUMBER]',
  async run(call) {
    const { changes } = call.session;
    const batch =
      namedBatch(call) ??
      changes.history().find(({ state, running }) => !running && (state === 'interrupted' || state === 'partial'));
    if (!batch) throw new ChardError(msg('nothing-to-finish', 'There is nothing to finish.'));
    report(
      call,
      'Finished',
      await call.console.progress(msg('finishing', 'Finishing'), (watch) => changes.finish(batch.id, watch)),
    );
  },
};

function report(call: CommandCall, done: string, outcome: Outcome): void {
  const { batch, cancelled, problems } = printOutcome(call, outcome);
  if (batch && !cancelled) call.console.print(`${done}${problems.length > 0 ? ' in part' : ''}: ${batch.label}`);
}
