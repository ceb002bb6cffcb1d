import { toMessage, type Message, type Text } from '../i18n/message.js';
import type { Plan } from './types.js';

/** The two members that name a plan: `{ ...labelled(msg(...)), steps, notes }`. */
export function labelled(text: Text): Pick<Plan, 'label' | 'title'> {
  return typeof text === 'string' ? { label: text } : { label: text.message, title: toMessage(text) };
}

/** What to show for a plan or a batch. A plugin may have replaced the label and left the title. */
export const titleOf = ({ label, title }: Pick<Plan, 'label' | 'title'>): Message =>
  title?.message === label ? title : toMessage(label);
