import type { VNode } from 'preact';
import { reasonOf } from '../../util/errors.js';
import { Popover } from '../shared/popover.js';
import { Loading, Notice } from '../shared/states.js';
import { useId } from '../shared/use-id.js';
import { useLoad } from '../shared/use-load.js';
import { t, translate, translatePlain } from '../state/language.js';
import { generation } from '../state/worker.js';
import type { ActionEntry } from './actions.js';

type Run = (action: ActionEntry) => void;

/** One button for all work on the sound of tracks. */
export function AudioMenu({ small, narrow, run }: { small?: boolean; narrow: boolean; run: Run }): VNode {
  const name = narrow ? { label: t('Audio') } : { children: t('Audio') };
  return (
    <Popover wide button={{ icon: 'waveform', small, ...name }}>
      {(close) => <Choices run={(action) => (close(), run(action))} />}
    </Popover>
  );
}

function Choices({ run }: { run: Run }): VNode {
  const { data, error } = useLoad(async () => (await import('./audio-actions.js')).audioActions(), [], generation);
  if (error) return <Notice tone="error">{translate(reasonOf(error))}</Notice>;
  if (!data) return <Loading />;
  return (
    <>
      {data.map((action) => (
        <Choice key={action.id} action={action} run={run} />
      ))}
    </>
  );
}

function Choice({ action, run }: { action: ActionEntry; run: Run }): VNode {
  const hintId = useId();
  const label = translatePlain(action.label);
  return (
    <button
      type="button"
      class="button quiet audio-choice"
      aria-label={label}
      aria-describedby={hintId}
      onClick={() => run(action)}
    >
      {label}
      <small id={hintId} class="muted">
        {action.hint && translatePlain(action.hint)}
      </small>
    </button>
  );
}
