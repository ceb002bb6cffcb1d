import type { Regex } from '../../../regex/types.js';

/** A compiled pattern is cached, and the core's queries and path rules use the same one. */
export const sealRegex = (regex: Regex): Regex => ({
  pattern: regex.pattern,
  requiredText: regex.requiredText,
  test: (text) => regex.test(text),
  search: (text) => regex.search(text),
  match: (text) => regex.match(text),
  fullMatch: (text) => regex.fullMatch(text),
  sub: (replacement, text, count) => regex.sub(replacement, text, count),
  checkReplacement: (replacement) => regex.checkReplacement(replacement),
});
