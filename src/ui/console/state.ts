import { signal } from '@preact/signals';
import type { ConsoleService, Output, Request } from '../../hosts/browser/services/console.js';
import { messageOf } from '../../util/errors.js';
import { access, readOnlyReason, requireAccess } from '../state/access.js';
import { navigate } from '../state/route.js';
import { generation, service } from '../state/worker.js';

export const commands = service<ConsoleService>('console');

export interface Run {
  id: number;
  line: string;
  output: readonly Output[];
  /** None while it runs. */
  status?: number;
}

const KEPT_RUNS = 30;
const KEPT_LINES = 200;
const HISTORY_KEY = 'chard-console-history';

export const runs = signal<readonly Run[]>([]);
export const isRunning = signal(false);
export const question = signal<{ prompt: string; answer: (line?: string) => void } | undefined>();

let lastId = 0;

// Output and questions belong to the library that was open.
generation.subscribe(() => {
  runs.value = [];
  question.peek()?.answer();
});

/** The lines typed so far, oldest first. They outlive the page. */
export function typedLines(): string[] {
  return (localStorage.getItem(HISTORY_KEY) ?? '').split('\n').filter(Boolean);
}

export async function run(line: string, width: number): Promise<void> {
  const lines = [...typedLines().filter((earlier) => earlier !== line), line];
  localStorage.setItem(HISTORY_KEY, lines.slice(-KEPT_LINES).join('\n'));
  if (line === 'clear') return void (runs.value = []);

  const id = ++lastId;
  const update = (output: Output[], status?: number): void => {
    runs.value = runs.value.map((old) =>
      old.id === id ? { ...old, status, output: [...old.output, ...output] } : old,
    );
  };

  async function serve({ output, prompt, editConfig, ...wants }: Request): Promise<string | undefined> {
    update(output);
    if (editConfig) navigate('settings');
    if (wants.access) {
      // A folder that can only be read still serves for previews.
      const isReady = access.value === 'write' || (await requireAccess(readOnlyReason.value ? 'read' : wants.access));
      return isReady ? 'granted' : undefined;
    }
    if (prompt === undefined) return undefined;
    const reply = await new Promise<string | undefined>((answer) => (question.value = { prompt, answer }));
    question.value = undefined;
    update([{ stream: 'error', text: `${prompt}${reply ?? ''}\n` }]);
    return reply;
  }

  runs.value = [...runs.value.slice(1 - KEPT_RUNS), { id, line, output: [] }];
  isRunning.value = true;
  try {
    update([], await commands.run(line, width, serve));
  } catch (error) {
    update([{ stream: 'error', text: `error: ${messageOf(error)}\n` }], 1);
  } finally {
    isRunning.value = false;
  }
}

export async function stop(): Promise<void> {
  await commands.stop().finally(() => question.value?.answer());
}
