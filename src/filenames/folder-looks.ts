import type { Folder } from './folder-path.js';
import { holdsWorks } from './generic-folders.js';

/** Names that sort one artist's albums, though each could also be an album's or a band's. */
export const SORTING =
  /^(?:(?:live|studio|main|other|remaster(?:s|ed)?|reissues?|originals?|splits?|promos?|box ?sets?|vinyl|концерты|переиздания)|.+ (?:editions|pressings|remasters|releases))$/i;
/** A time, a label or a heap of things. */
const NO_NAME =
  /(?<!^the) (?:19[89]|20[0-4])\d$|(?:^| )(?:records|recordings|labels?|mix(?:es)?|rips|drive|lessons|course)$/i;

export const isAmongWorks = (above: readonly Folder[]): boolean =>
  above.some(({ generic, text }) => generic && holdsWorks(text));
/** Whether a folder that nothing bears out may yet be taken for an artist's. */
export const looksLikeArtist = (folder: Folder, leaf: Folder, above: readonly Folder[]): boolean =>
  !NO_NAME.test(folder.text) &&
  !above.some(({ text }) => /^labels?$/i.test(text)) &&
  !isAmongWorks(above) &&
  // A user's name, above what someone else has named.
  !(/\p{Ll}/u.test(folder.text) && !/\p{Lu}/u.test(folder.text) && /\p{Lu}/u.test(leaf.text));
export const isYear = ({ text }: Folder): boolean => /^(?:19|20)\d\d(?: ?- ?\d{4})?$/.test(text);
/** `misc2` and `bo` are more likely someone's own folders than names. */
export const looksCasual = ({ text }: Folder): boolean => /^\p{Ll}\S*$/u.test(text) && text === text.toLowerCase();
