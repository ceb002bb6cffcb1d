import { msg, type Message } from '../../../i18n/message.js';
import { isAddress, isAdvert } from '../../../text/addresses.js';
import { withoutJunk, withoutStraySpaces, type JunkKind } from '../../../text/junk.js';
import { rewriteField, type Rule } from '../text-fields.js';
import type { Kind } from '../types.js';

const REASONS: Record<JunkKind, Message> = {
  spaces: msg('junk-spaces', 'It has stray spaces.'),
  address: msg('junk-address', 'A web address is no part of a name.'),
  video: msg('junk-video', 'A video site added to the name.'),
  rip: msg('junk-rip', 'A note on the rip is no part of a name.'),
};

const withoutAnyJunk: Rule = (given) => {
  const { text, found, sure } = withoutJunk(given);
  return found[0] && { text, reason: REASONS[found[0]], sure };
};

const withoutSpaces: Rule = (given) => {
  const text = withoutStraySpaces(given);
  return text && text !== given ? { text, reason: REASONS.spaces, sure: true } : undefined;
};

const ADVERT = msg('junk-advert', 'It only names a web site.');

/** For a field that can do without a value. */
const orNothing =
  (rule: Rule): Rule =>
  (given) =>
    isAddress(given) ? { text: '', reason: ADVERT, sure: true } : rule(given);

/** It may be the user's own note. */
const asComment: Rule = (given) => (isAdvert(given) ? { text: '', reason: ADVERT, sure: false } : undefined);

/** The name of a channel on a video site. */
const CHANNEL = /(?<=\S)(?: - Topic|VEVO)$/;

const asArtist: Rule = (given) => {
  const cleaned = withoutAnyJunk(given);
  const name = cleaned?.text ?? given;
  if (!CHANNEL.test(name)) return cleaned;
  // The spaces of `AnnLeeVEVO` are lost.
  return {
    text: name.replace(CHANNEL, ''),
    reason: REASONS.video,
    sure: name.endsWith('Topic') && (cleaned?.sure ?? true),
  };
};

export default {
  name: 'junk',
  title: msg('tidy-junk', 'Junk'),
  description: msg('tidy-junk-about', 'Stray spaces, web addresses, and what video sites and rippers add to names.'),
  async find(search) {
    for (const field of ['title', 'album']) await rewriteField(search, field, withoutAnyJunk);
    for (const field of ['artist', 'albumartist']) await rewriteField(search, field, asArtist);
    await rewriteField(search, 'genres', orNothing(withoutAnyJunk));
    await rewriteField(search, 'composers', orNothing(withoutSpaces));
    await rewriteField(search, 'comments', asComment);
  },
} satisfies Kind;
