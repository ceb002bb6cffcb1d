import type { VNode } from 'preact';
import type { Text } from '../../i18n/message.js';
import { labelOf } from '../edit/labels.js';
import { Difference } from '../shared/difference.js';
import { Icon } from '../shared/icon.js';
import { t, translatePlain } from '../state/language.js';
import { withStraysShown } from './strays.js';

interface Change {
  subject: Text;
  field?: string;
  before: Text;
  after: Text;
}

export const subjectOf = ({ field, subject }: Pick<Change, 'field' | 'subject'>): string =>
  field === undefined ? translatePlain(subject) : labelOf(field);

/** Before and after, with the difference marked. */
export function BeforeAfter({ before, after, isValue }: Omit<Change, 'subject'> & { isValue: boolean }): VNode {
  const shown = (text: Text): string => (isValue && typeof text === 'string' ? text : translatePlain(text));
  const [old, fresh] = withStraysShown(shown(before), shown(after));
  const side = (name: 'before' | 'after', text: string): VNode | string =>
    !text ? <i class="muted">{t('empty')}</i> : isValue ? <Difference before={old} after={fresh} side={name} /> : text;
  return (
    <span class="tidy-change">
      <span class={old ? 'truncate' : 'tidy-blank'}>{side('before', old)}</span>
      <Icon name="arrow" />
      <span class="visually-hidden"> {t('becomes')} </span>
      <span class="truncate">{side('after', fresh)}</span>
    </span>
  );
}
