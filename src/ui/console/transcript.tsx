import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Output } from '../../hosts/browser/services/console.js';
import { Button } from '../shared/button.js';
import { download } from '../shared/files.js';
import { t, translator } from '../state/language.js';
import { Colored, withoutColors } from './colored.js';
import type { Run } from './state.js';

/** More would make the page slow. All of it can still be saved. */
const SHOWN_LINES = 1000;
const STOPPED = 130;

export function Transcript({ run }: { run: Run }): VNode {
  return useMemo(() => {
    const { shown, isCut } = tailOf(run.output);
    const canSave = run.status !== undefined && run.output.some(({ stream }) => stream === 'out');
    return (
      <div class="console-run">
        <div class="console-echo">
          <strong>{run.line}</strong>
          {run.status ? <span class="badge">{run.status === STOPPED ? t('stopped') : t('failed')}</span> : null}
          {canSave && (
            <Button kind="quiet" small icon="download" label={t('Save this output')} onClick={() => save(run)} />
          )}
        </div>
        {isCut && (
          <p class="muted">
            {t('These are the last {count, plural, one {# line} other {# lines}}. Save the output to read all of it.', {
              count: SHOWN_LINES,
            })}
          </p>
        )}
        <pre lang="en">
          {shown.map(({ stream, text }, index) => (
            <span key={index} class={stream === 'error' ? 'console-faint' : undefined}>
              <Colored text={text} />
            </span>
          ))}
        </pre>
      </div>
    );
  }, [run, translator.value]);
}

function tailOf(output: readonly Output[]): { shown: Output[]; isCut: boolean } {
  const shown: Output[] = [];
  let lines = 0;
  for (const { stream, text } of output.toReversed()) {
    for (let at = text.length; (at = text.lastIndexOf('\n', at - 1)) > 0;) {
      if (++lines > SHOWN_LINES) return { shown: [{ stream, text: text.slice(at + 1) }, ...shown], isCut: true };
    }
    shown.unshift({ stream, text });
  }
  return { shown, isCut: false };
}

function save({ line, output }: Run): void {
  const text = withoutColors(output.map((part) => (part.stream === 'out' ? part.text : '')).join(''));
  if (!/\bexport\b/.test(line)) download('output.txt', text);
  // The mark makes a spreadsheet read the file as UTF-8.
  else if (/^[[{]/.test(text)) download('export.json', text);
  else download('export.csv', `\uFEFF${text}`);
}
