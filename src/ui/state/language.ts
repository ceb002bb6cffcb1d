import { computed, signal } from '@preact/signals';
import { h, type ComponentChildren, type VNode } from 'preact';
import type { RichValues } from '../../i18n/format.js';
import type { MessageValues, Text } from '../../i18n/message.js';
import { createTranslator } from '../../i18n/translator.js';

export const translator = signal(createTranslator());

/** A plugin may translate only its own few phrases. The page is in a language once that has all of these. */
const FRAME = ['Tracks', 'Albums', 'Settings'];

/** The language that the page is in, as a BCP 47 tag. */
export const locale = computed(() => translator.value.localeOf(FRAME));

/** Words a literal English phrase. Call it while rendering, so that the text follows the language. */
export const t = (phrase: string, values?: MessageValues): string => translator.value.t(phrase, values);

/** Words what the worker sent: a message, a problem, a note or an error. */
export const translate = (text: Text): string => translator.value.translate(text);

/** Words a plugin's description, title or label, which may be a plain string that its catalogue has. */
export const translatePlain = (text: Text): string => translator.value.translatePlain(text);

/** Marks a phrase in a constant, to be given to `t` when it is shown. */
export const phrase = (english: string): string => english;

const PLAIN_TAGS: RichValues<VNode> = Object.fromEntries(
  ['code', 'em', 'kbd', 'strong'].map((tag) => [tag, (parts: ComponentChildren) => h(tag, null, parts)]),
);

/**
 * `t` for a sentence with elements inside: `rich('See <link>History</link>.', { link: (text) => <a>{text}</a> })`.
 * `<code>`, `<em>`, `<kbd>` and `<strong>` need no function. A value may also be an element.
 */
export const rich = (phrase: string, values?: RichValues<VNode>): ComponentChildren =>
  translator.value.rich(phrase, { ...PLAIN_TAGS, ...values });
