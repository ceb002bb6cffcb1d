import { msg, type Message } from '../i18n/message.js';
import type { Guess, Reason, SureReason, UnsureReason } from './types.js';

const SURE: Record<SureReason, Message> = {
  file: msg('from-file-name', 'The file’s name says so.'),
  numbered: msg('from-numbering', 'The file’s name is numbered.'),
  sides: msg('from-sides', 'Counted through the sides of the record.'),
  shared: msg('from-shared-name', 'The files in this folder share it.'),
  folder: msg('from-folder-name', 'A folder’s name says so.'),
  known: msg('from-known-name', 'It is in the path, and other tracks have it too.'),
};

const UNSURE: Record<UnsureReason, Message> = {
  parts: msg('unclear-parts', 'From the file’s name, which could be split another way.'),
  leftover: msg('unclear-words', 'From a name that holds signs or words which may not belong.'),
  number: msg('unclear-number', 'From the file’s name, whose number may be a part of the title.'),
  machine: msg('unclear-name', 'From the file’s name, which a program may have made up.'),
  whole: msg('unclear-whole', 'This one file may hold the whole album.'),
  copy: msg('unclear-copy', 'From the file’s name, without what looks like the mark of a copy.'),
  role: msg('unclear-folder', 'From a folder’s name, which may mean something else.'),
  extras: msg('unclear-extras', 'From a folder’s name, which may say more than this.'),
  disagrees: msg('unclear-neighbours', 'From the path, but the tags in this folder do not bear it out.'),
};

export const REASONS: Readonly<Record<Reason, Message>> = { ...SURE, ...UNSURE };

const SURE_REASONS: ReadonlySet<string> = new Set(Object.keys(SURE));
export const isSure = (guess: Pick<Guess, 'reason'> | undefined): boolean => !!guess && SURE_REASONS.has(guess.reason);
