import type { PluginChanges } from '../../api/changes.js';
import type { PluginScope } from '../scope.js';
import { unsealFolder } from './files.js';
import { ownPlan } from './plans.js';
import { copyData } from './seal.js';

export function sealChanges({ plugin, operations: { changes }, into, guard }: PluginScope): PluginChanges {
  const runs = changes.forPlugins;
  const stops = new Set<() => void>();
  into.cleanups.push(() => stops.forEach((stop) => stop()));

  return {
    planMoves: (tracks, options) => changes.planMoves(tracks, options).then(copyData),
    planEdit: (edits, options) => changes.planEdit(edits, options).then(copyData),
    planWrite: (ids, options) => changes.planWrite(ids, options).then(copyData),
    planRemoval: (ids, options) => changes.planRemoval(ids, options).then(copyData),

    check: async (plan) => changes.check(ownPlan(plugin, plan)),
    apply: async (plan, options) => runs.apply(ownPlan(plugin, plan), options).then(copyData),
    undo: (batch, watch) => runs.undo(batch, watch).then(copyData),
    redo: (batch, watch) => runs.redo(batch, watch).then(copyData),
    finish: (batch, watch) => runs.finish(batch, watch).then(copyData),
    recover: () => changes.recover().then(copyData),

    history: () => copyData(changes.history()),
    entries: (batch, which) => copyData(changes.entries(batch, which)),
    onChange(listener) {
      const stop = changes.onChange(guard.reporting('changes.onChange', () => listener()));
      stops.add(stop);
      return () => (stops.delete(stop), stop());
    },

    trash: () => changes.trash(),
    emptyTrash: (watch) => changes.emptyTrash(watch),

    attach: (source, files) => changes.attach(source, unsealFolder(files)),
    get busy() {
      return changes.busy;
    },
    exclusive: (work) => changes.exclusive(() => work()),
  };
}
