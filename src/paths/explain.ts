import { englishOf, type Message } from '../i18n/message.js';
import type { Move, MoveStatus } from '../library/contracts/paths.js';

// A move says why in English and as a message. These keep the two in step.

export function heldBack(
  status: MoveStatus,
  why: Message,
): Required<Pick<Move, 'status' | 'reason' | 'reasonMessage'>> {
  return { status, reason: why.message, reasonMessage: why };
}

export function noted(noteMessages: readonly Message[]): Required<Pick<Move, 'notes' | 'noteMessages'>> {
  return { notes: noteMessages.map(englishOf), noteMessages };
}
