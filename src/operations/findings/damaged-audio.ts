import { msg } from '../../i18n/message.js';
import { eitherSignal } from '../../util/signals.js';
import { hasErrors, isOf, verdictsIn } from '../audio/verdicts.js';
import type { OperationContext } from '../context.js';
import { NotChecked } from './run.js';
import type { Case, Check, CheckWatch } from './types.js';
import { requireFolder } from './unreadable.js';

async function checkNewFiles(context: OperationContext, { signal, onProgress }: CheckWatch): Promise<void> {
  const { checkDamage } = await import('../audio/check-damage.js');
  const ids = context.library.ids('item');
  if (ids.length > 0) await requireFolder(context);
  const stop = eitherSignal(new AbortController().signal, signal);
  const watch = { signal: stop, onProgress: onProgress ?? (() => {}), checkpoint: async () => {} };
  await checkDamage(context, { ...watch, compute: context.jobs.compute }, ids, { onlyNew: true });
}

async function remembered({ library, host }: OperationContext): Promise<Case[]> {
  const verdicts = verdictsIn(library).entries();
  if (verdicts.length === 0 && library.count('item') > 0) {
    throw new NotChecked(
      msg('audio-unchecked', 'No track has been checked yet. Select some, and choose Check for damage.'),
    );
  }
  const cases: Case[] = [];
  for (const [key, verdict] of verdicts) {
    const item = hasErrors(verdict.faults) ? library.item(Number(key)) : undefined;
    if (!item) continue;
    // A file that is out of reach is as damaged as it was.
    const file = await host.files.stat(item.path).catch(() => null);
    const note = verdict.faults.find(({ level }) => level === 'error')!.reason;
    if (!file || isOf(verdict, file)) cases.push({ ids: [item.id], note });
  }
  return cases;
}

/**
 * Listed once some audio has been checked, or badfiles is on. `mayDecode` lets it then check the files that it knows
 * nothing of, which is too much work to start unasked whenever Overview opens.
 */
export function damagedAudio(context: OperationContext, mayDecode: boolean): Check[] {
  const isOn = context.config.plugins.includes('badfiles');
  if (!isOn && verdictsIn(context.library).keys().length === 0) return [];
  return [
    {
      id: 'damaged-audio',
      title: msg('damaged-audio', 'Damaged audio'),
      description: msg('damaged-audio', 'Among the tracks that have been checked for damage'),
      kind: 'item',
      button: msg('see-why', 'See why'),
      advice: msg('damaged-audio', 'Replace these files from a backup, or rip them again.'),
      rowActions: [{ id: 'play' }, { id: 'remove' }],
      async find(watch) {
        if (isOn && mayDecode) await checkNewFiles(context, watch);
        return remembered(context);
      },
    },
  ];
}
