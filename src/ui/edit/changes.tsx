import type { VNode } from 'preact';
import type { EditPreview, FieldChange } from '../../operations/edit/types.js';
import { countOf } from '../../util/count.js';
import { Difference } from '../shared/difference.js';
import { Notice } from '../shared/states.js';
import { labelOf } from './labels.js';

export function BeforeAndAfter({ before, after }: FieldChange): VNode {
  const side = (name: 'before' | 'after', text: string): VNode =>
    text ? <Difference before={before} after={after} side={name} /> : <i class="muted">empty</i>;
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
    <section class="edit-changes" aria-label="Before and after" tabIndex={0}>
      <h3 aria-live="polite">{count > 0 ? `${countOf(count, 'track')} will change` : 'Before and after'}</h3>
      {isEmpty && <p class="muted">Nothing changes yet. Every change shows here before it is saved.</p>}
      {problems.map(({ message }) => (
        <Notice key={message} tone="error">
          {message}
        </Notice>
      ))}
      {effects.map((effect) => (
        <p key={effect} class="edit-effect">
          {effect}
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
      {count > tracks.length && <p class="muted">and {countOf(count - tracks.length, 'more track')}</p>}
    </section>
  );
}
