import type { VNode } from 'preact';
import type { EditPreview, FieldChange } from '../../operations/edit/types.js';
import { Difference } from '../shared/difference.js';
import { Notice } from '../shared/states.js';
import { t, translate } from '../state/language.js';
import { labelOf } from './labels.js';

export function BeforeAndAfter({ before, after }: FieldChange): VNode {
  const side = (name: 'before' | 'after', text: string): VNode =>
    text ? <Difference before={before} after={after} side={name} /> : <i class="muted">{t('empty')}</i>;
  return (
    <span>
      {side('before', before)}{' '}
      <span class="edit-after">
        <span class="muted">→ </span>
        {side('after', after)}
      </span>
    </span>
  );
}

/** What Save would do, track by track. */
export function Changes({ preview }: { preview: EditPreview | undefined }): VNode {
  const { count = 0, tracks = [], effects = [], problems = [] } = preview ?? {};
  const isEmpty = count + effects.length + problems.length === 0;
  return (
    <section class="edit-changes" aria-label={t('Before and after')} tabIndex={0}>
      <h3 aria-live="polite">
        {count > 0
          ? t('{count, plural, one {# track} other {# tracks}} will change', { count })
          : t('Before and after')}
      </h3>
      {isEmpty && <p class="muted">{t('Nothing changes yet. Every change shows here before it is saved.')}</p>}
      {problems.map((problem) => (
        <Notice key={problem.message} tone="error">
          {translate(problem)}
        </Notice>
      ))}
      {effects.map((effect) => (
        <p key={effect.message} class="edit-effect">
          {translate(effect)}
        </p>
      ))}
      <ul class="plain-list">
        {tracks.map(({ id, name, changes }) => (
          <li key={id}>
            <div class="truncate edit-file" title={name}>
              {name}
            </div>
            <dl>
              {changes.map((change) => (
                <div key={change.field}>
                  <dt class="muted">{labelOf(change.field)}</dt>
                  <dd>
                    <BeforeAndAfter {...change} />
                  </dd>
                </div>
              ))}
            </dl>
          </li>
        ))}
      </ul>
      {count > tracks.length && (
        <p class="muted">
          {t('and {count, plural, one {# more track} other {# more tracks}}', { count: count - tracks.length })}
        </p>
      )}
    </section>
  );
}
