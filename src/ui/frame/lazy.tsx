import { signal } from '@preact/signals';
import type { ComponentType, FunctionComponent } from 'preact';
import { ErrorState } from '../shared/states.js';
import { t } from '../state/language.js';

export type Lazy<Props> = FunctionComponent<Props> & { preload(): void };

/** A component whose code is fetched when it is first rendered. */
export function lazy<Props extends object>(load: () => Promise<{ default: ComponentType<Props> }>): Lazy<Props> {
  const loaded = signal<ComponentType<Props> | undefined>();
  const failed = signal(false);
  let loading: Promise<unknown> | undefined;
  const preload = (): void => {
    loading ??= load().then(
      (module) => (loaded.value = module.default),
      () => (failed.value = true),
    );
  };
  const Component: FunctionComponent<Props> = (props) => {
    preload();
    if (failed.value)
      return <ErrorState error={t('This part of Chard could not be loaded.')} onRetry={() => location.reload()} />;
    return loaded.value ? <loaded.value {...props} /> : null;
  };
  return Object.assign(Component, { preload });
}
