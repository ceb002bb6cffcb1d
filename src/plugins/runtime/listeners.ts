import { msg, sentences, type Message } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import { suggestion } from '../../util/nearest.js';
import { EVENT_NAMES } from '../api/events.js';
import type { PromptChoice } from '../api/index.js';
import { guardChoice } from './import-points.js';
import type { PluginScope } from './scope.js';

export function addListener({ into, guard }: PluginScope, event: string, listener: (event: never) => unknown): void {
  if (!EVENT_NAMES.includes(event)) {
    const reason = msg('no-such-event', 'there is no event {event}.', { event: String(event) });
    throw new ChardError(sentences(reason, suggestion(String(event), EVENT_NAMES)));
  }
  async function hear(detail: never): Promise<unknown> {
    const answer = await listener(detail);
    if (event !== 'before_choose_candidate') return answer;
    return Array.isArray(answer) ? answer.map((choice: PromptChoice) => guardChoice(choice, guard)) : undefined;
  }
  const failure = (reason: Message): Message =>
    msg('listener-failed', 'its listener for {event} failed: {reason}', { event, reason });
  into.listeners.push({ event, listener: guard.reporting(failure, hear) });
}
