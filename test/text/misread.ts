import { encodeIn } from '../../src/text/code-pages.js';
import { fromBytes } from '../../src/text/misread.js';

/** The text as the tag reader gives it, when a tag that claims Latin-1 holds it in another code page. */
export const misread = (text: string, codePage: string): string =>
  fromBytes(codePage === 'utf-8' ? new TextEncoder().encode(text) : encodeIn(codePage, text)!);
