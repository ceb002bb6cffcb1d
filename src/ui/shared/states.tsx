import type { ComponentChildren, VNode } from 'preact';
import type { Text } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';
import type { Progress } from '../../util/progress.js';
import { t, translate } from '../state/language.js';
import { Button } from './button.js';
import { Icon, type IconName } from './icon.js';

interface Content {
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

/** Fills the place of content that there is none of, and says what to do next. */
export function EmptyState({ icon, title, actions, children }: Content & { icon: IconName; title: Text }): VNode {
  return (
    <div class="empty-state">
      <Icon name={icon} />
      <h2>{translate(title)}</h2>
      {children && <div class="muted">{children}</div>}
      {actions && <div class="row">{actions}</div>}
    </div>
  );
}

export function ErrorState({ error, onRetry }: { error: unknown; onRetry?: () => unknown }): VNode {
  return (
    <EmptyState
      icon="warning"
      title={t('That did not work')}
      actions={onRetry && <Button onClick={onRetry}>{t('Try again')}</Button>}
    >
      <p role="alert">{translate(reasonOf(error))}</p>
    </EmptyState>
  );
}

export function Loading({ children = t('Loading…') }: { children?: ComponentChildren }): VNode {
  return (
    <div class="loading" role="status">
      {children}
    </div>
  );
}

type Tone = 'info' | 'success' | 'warning' | 'error';
const ICONS: Record<Tone, IconName> = { info: 'info', success: 'check', warning: 'warning', error: 'warning' };

export function Notice({ tone = 'info', actions, children }: Content & { tone?: Tone }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon name={ICONS[tone]} />
      <div class="notice-text">{children}</div>
      {actions && <div class="row">{actions}</div>}
    </div>
  );
}

export function ProgressBar({ label, done, total }: Progress & { label: Text }): VNode {
  return total ? (
    <progress aria-label={translate(label)} value={done} max={total} />
  ) : (
    <progress key="unknown" aria-label={translate(label)} />
  );
}
