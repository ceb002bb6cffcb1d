import { batch, computed, signal, type Signal } from '@preact/signals';
import { proxy, wrap } from 'comlink';
import type { Consent, Page, WorkerState } from '../../hosts/browser/types.js';
import type { WorkerApi } from '../../hosts/browser/worker.js';

const thread = new Worker(new URL('../../hosts/browser/worker.ts', import.meta.url), { type: 'module' });
export const worker = wrap<WorkerApi>(thread);

/** Rejects if the worker's script cannot be loaded, when no call to it would ever be answered. */
export const workerFailure = new Promise<never>((_, reject) =>
  thread.addEventListener('error', (event) => {
    if (!event.message) reject(new Error('Part of Chard could not be loaded. Check the connection, then reload.'));
  }),
);

const state: { [Key in keyof WorkerState]: Signal<WorkerState[Key]> } = {
  status: signal<WorkerState['status']>('closed'),
  generation: signal(0),
  revision: signal(0),
  job: signal(),
  saveFailure: signal(),
  warnings: signal([]),
};
export const { status, generation, revision, job, saveFailure, warnings } = state;

let lastSettled = 0;
/** The revision, held still while a job runs: for what is too costly to work out at each step of a scan. */
export const settledRevision = computed(() => (job.value ? lastSettled : (lastSettled = revision.value)));

/** Questions from the worker that wait for the user, oldest first. */
export const consents = signal<readonly { consent: Consent; answer: (agreed: boolean) => void }[]>([]);

const events = new EventTarget();

/** Hears `workspace.publish(topic, ...)`. Returns the way to stop. */
export function onWorkerEvent<Payload>(topic: string, listener: (payload: Payload) => void): () => void {
  const hear = (event: Event): void => listener((event as CustomEvent<Payload>).detail);
  events.addEventListener(topic, hear);
  return () => events.removeEventListener(topic, hear);
}

const page: Page = {
  update: (changes) =>
    batch(() => {
      for (const [key, value] of Object.entries(changes)) state[key as keyof WorkerState].value = value;
    }),
  publish: (topic, detail) => void events.dispatchEvent(new CustomEvent(topic, { detail })),
  ask: (consent) =>
    new Promise((resolve) => {
      const answer = (agreed: boolean): void => {
        consents.value = consents.value.filter((waiting) => waiting.consent !== consent);
        resolve(agreed);
      };
      consents.value = [...consents.value, { consent, answer }];
    }),
};
void worker.connect(proxy(page));

type Remote<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/**
 * The methods of hosts/browser/services/<name>.ts, which the worker loads on the first call. Arguments and results
 * are plain data; an argument may also be a function, which the worker calls back and awaits.
 */
export function service<Methods>(name: string): Remote<Methods> {
  const call =
    (method: string) =>
    (...args: unknown[]): Promise<unknown> =>
      worker.call(name, method, ...args.map((arg) => (typeof arg === 'function' ? proxy(arg) : arg)));
  return new Proxy({}, { get: (_, method) => call(String(method)) }) as Remote<Methods>;
}
