import { toMessage, type Message } from '../../i18n/message.js';
import type { Move, MovePreview } from '../../library/contracts/paths.js';

// A preview that a plugin made or changed may have English alone, and then that is what counts.

const either = (english: string, message: Message | undefined): Message =>
  message?.message === english ? message : toMessage(english);

export const whyHeld = ({ reason, reasonMessage }: Move): Message | undefined =>
  reason ? either(reason, reasonMessage) : undefined;

export const notesOf = ({ notes = [], noteMessages }: Move): Message[] =>
  notes.map((note, n) => either(note, noteMessages?.[n]));

export const warningsOf = ({ warnings, warningMessages }: MovePreview): Message[] =>
  warnings.map((warning, n) => either(warning, warningMessages?.[n]));
