import { signal } from '@preact/signals';
import type { ComponentType, FunctionComponent } from 'preact';
import { ErrorState } from '../shared/states.js';

/** A component whose code is fetched when it is first rendered. */
export function lazy<Props extends object>(
  load: () => Promise<{ default: ComponentType<Props> }>,
): FunctionComponent<Props> {
  const loaded = signal<ComponentType<Props> | undefined>();
  const failed = signal(false);
  let started = false;
  return (props) => {
    if (!started) {
      started = true;
      load().then(
        (module) => (loaded.value = module.default),
        () => (failed.value = true),
      );
    }
    if (failed.value)
      return <ErrorState error="This part of Chard could not be loaded." onRetry={() => location.reload()} />;
    return loaded.value ? <loaded.value {...props} /> : null;
  };
}
