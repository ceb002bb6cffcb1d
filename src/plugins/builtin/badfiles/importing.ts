import { about, ChardError, msg } from '../../api/index.js';
import type { Fault, PluginContext, Values } from '../../api/index.js';
import type { Checker } from './commands.js';

/** From the mildest on. */
const ACTIONS = ['continue', 'ask', 'skip', 'abort'] as const;
type Action = (typeof ACTIONS)[number];

export function readAction(option: string, value: string): Action {
  const action = ACTIONS.find((known) => known === value.toLowerCase());
  if (action) return action;
  throw new ChardError(
    msg('bad-import-action', 'badfiles.{option} must be ask, abort, skip or continue, not {value}', { option, value }),
  );
}

export function checkImports(context: PluginContext, checker: Checker, actions: Record<Fault['level'], Action>): void {
  const { audio, log } = context;
  /** By a track's `original`, which all copies of a task share. */
  const found = new WeakMap<Values, Fault[]>();
  const hear = audio.onImport({ wants: ({ path }) => (checker.covers(path) ? undefined : { damage: {} }) });

  context.on('import_task_check', async ({ task }) => {
    const heard = await hear(task);
    const faults: Fault[] = [];
    for (const [i, { path, original }] of task.tracks.entries()) {
      const { faults: own, problem } =
        (await checker.check(task.files, path)) ?? (await audio.judge(heard!.tracks[i]!));
      if (own) found.set(original, own);
      const all: Fault[] = own ?? [{ level: 'warning', reason: problem }];
      faults.push(...all.map(({ level, reason }) => ({ level, reason: about(path, reason) })));
    }
    if (faults.length === 0) return undefined;
    const action = ACTIONS.findLast((each) => faults.some(({ level }) => actions[level] === each))!;
    const reasons = faults.map(({ reason }) => reason);
    if (action !== 'continue') return { action, reasons };
    for (const reason of reasons) log.warning(reason);
    return undefined;
  });

  context.on('import_task_files', async ({ task, items }) => {
    if (items.length !== task.tracks.length) return;
    const tracks = items.flatMap(({ id }, i) => {
      const faults = found.get(task.tracks[i]!.original);
      return faults ? [{ id, faults }] : [];
    });
    await audio.rememberFaults(tracks);
  });
}
