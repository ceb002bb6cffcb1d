import { signal } from '@preact/signals';

/** Set while a new version waits: reloads into it. Nothing else ever reloads the page. */
export const takeUpdate = signal<(() => Promise<void>) | undefined>();

const CHECK_EVERY = 3600 * 1000;

export async function keepForOffline(): Promise<void> {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  const { Workbox } = await import('workbox-window');
  const workbox = new Workbox('./sw.js');
  const reload = async (): Promise<void> => location.reload();
  workbox.addEventListener('waiting', () => {
    takeUpdate.value = async () => {
      workbox.addEventListener('controlling', () => void reload());
      workbox.messageSkipWaiting();
    };
  });
  // Another tab has taken the update. This one goes on until its user is ready.
  workbox.addEventListener('controlling', () => {
    if (takeUpdate.value) takeUpdate.value = reload;
  });
  await workbox.register();
  setInterval(() => void workbox.update().catch(() => undefined), CHECK_EVERY);
}
