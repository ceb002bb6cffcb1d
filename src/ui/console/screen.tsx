import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Button } from '../shared/button.js';
import { t } from '../state/language.js';
import { attempt } from '../state/toasts.js';
import { CommandLine } from './command-line.js';
import './console.css';
import { isRunning, question, run, runs, stop } from './state.js';
import { Transcript } from './transcript.js';

const EXAMPLES = ['help', 'stats', 'ls -a', 'move -p'];
/** Of a monospaced character, in pixels, rounded up. */
const CHARACTER_WIDTH = 8.2;

export default function Console({ onClose }: { onClose: () => void }): VNode {
  const root = useRef<HTMLDivElement>(null);
  const log = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => log.current?.scrollTo({ top: log.current.scrollHeight }), [runs.value, question.value]);

  function start(line: string): void {
    root.current?.querySelector('input')?.focus();
    void attempt(() => run(line, Math.floor((log.current?.clientWidth ?? 0) / CHARACTER_WIDTH) - 6));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape' && !event.defaultPrevented) onClose();
  }

  return (
    <div ref={root} class="console" onKeyDown={onKeyDown}>
      <div class="console-bar">
        <h2>{t('Console')}</h2>
        {isRunning.value ? (
          <Button small onClick={stop}>
            {t('Stop')}
          </Button>
        ) : (
          <Button kind="quiet" small disabled={runs.value.length === 0} onClick={() => (runs.value = [])}>
            {t('Clear')}
          </Button>
        )}
        <Button kind="quiet" small icon="close" label={t('Close the console')} onClick={onClose} />
      </div>
      <div
        ref={log}
        class="console-log"
        role="log"
        aria-label={t('Output')}
        aria-busy={isRunning.value && !question.value}
        tabindex={0}
      >
        {runs.value.map((entry) => (
          <Transcript key={entry.id} run={entry} />
        ))}
        {runs.value.length === 0 && (
          <div class="console-welcome">
            <p class="muted">
              {t('beets’ commands work here, and undo takes back what they change. These four only look:')}
            </p>
            <div class="console-offers">
              {EXAMPLES.map((line) => (
                <button key={line} type="button" onClick={() => start(line)}>
                  {line}
                </button>
              ))}
            </div>
          </div>
        )}
      </div>
      <CommandLine onRun={start} />
    </div>
  );
}
