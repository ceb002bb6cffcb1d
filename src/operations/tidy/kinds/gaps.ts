import { msg } from '../../../i18n/message.js';
import { gapsOf } from '../naming/album-gaps.js';
import type { Kind } from '../types.js';

export default {
  name: 'gaps',
  title: msg('tidy-gaps', 'Gaps in albums'),
  description: msg('tidy-gaps-about', 'Tags that a track lacks, and that its album’s other tracks have.'),
  async find(search) {
    for (const { row, field, value, reason, sure } of await gapsOf(search)) {
      if (!search.tracks.text(field)[row]) search.propose(row, field, value, reason, sure);
    }
  },
} satisfies Kind;
