import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { englishOf } from '../../i18n/message.js';
import { t, translate } from '../state/language.js';
import { dismiss, toasts, type Toast } from '../state/toasts.js';
import { Button } from './button.js';
import { Icon } from './icon.js';

/** All outside a modal dialog is inert, so each dialog has its own outlet, and the newest outlet shows the toasts. */
const outlets = signal<readonly symbol[]>([]);

export function Toasts(): VNode {
  const [outlet] = useState(Symbol);
  useLayoutEffect(() => {
    outlets.value = [...outlets.value, outlet];
    return () => void (outlets.value = outlets.value.filter((other) => other !== outlet));
  }, []);
  const act = (shown: Toast): unknown => {
    dismiss(shown);
    return shown.action?.run();
  };
  return (
    <div class="toasts" aria-live="polite">
      {outlets.value.at(-1) === outlet &&
        toasts.value.map((shown) => (
          <div key={englishOf(shown.message)} class={`toast ${shown.tone ?? ''}`} role={shown.tone && 'alert'}>
            <Icon name={shown.tone ? 'warning' : 'check'} />
            <span class="grow">{translate(shown.message)}</span>
            {shown.action && (
              <Button small onClick={() => act(shown)}>
                {shown.action.label}
              </Button>
            )}
            <Button kind="quiet" small icon="close" label={t('Dismiss')} onClick={() => dismiss(shown)} />
          </div>
        ))}
    </div>
  );
}
