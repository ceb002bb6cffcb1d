import { signal } from '@preact/signals';
import type { MessageValues, Text } from '../../i18n/message.js';
import { createTranslator } from '../../i18n/translator.js';

const translator = signal(createTranslator());

/** Words a literal English phrase. Call it while rendering, so that the text follows the language. */
export const t = (phrase: string, values?: MessageValues): string => translator.value.t(phrase, values);

/** Words what the worker sent: a message, a problem, a note or an error. */
export const translate = (text: Text): string => translator.value.translate(text);

/** Marks a phrase in a constant, to be given to `t` when it is shown. */
export const phrase = (english: string): string => english;
