import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { CheckInfo } from '../../operations/findings/types.js';
import { Button } from '../shared/button.js';
import { formatNumber } from '../shared/format.js';
import { Icon } from '../shared/icon.js';
import { access } from '../state/access.js';
import { t, translate, translatePlain } from '../state/language.js';
import { navigate } from '../state/route.js';
import { CasesDialog } from './cases-dialog.js';
import { isMendable, MendButton } from './mend-button.js';
import { useVerdict, type Standing } from './use-verdict.js';

export function Health({ checks }: { checks: CheckInfo[] }): VNode {
  return (
    <section class="card stack" aria-label={t('Health')}>
      <h2>{t('Health')}</h2>
      <ul class="plain-list findings">
        {checks.map((check) => (
          <Finding key={check.id} check={check} />
        ))}
      </ul>
    </section>
  );
}

function Badge({ standing: { status, count } }: { standing: Standing }): VNode {
  if (count > 0) return <span class="badge warning">{formatNumber(count)}</span>;
  if (status !== 'clear' && status !== 'failed') return <span class="badge">?</span>;
  return (
    <span class={status === 'clear' ? 'badge success' : 'badge failed'}>
      <Icon name={status === 'clear' ? 'check' : 'warning'} />
      <span class="visually-hidden">{status === 'clear' ? t('None') : t('Failed')}</span>
    </span>
  );
}

function detailOf({ description, shownIn }: CheckInfo, { status, count, reason }: Standing): string {
  if (reason && status === 'failed') return t('Could not be checked. {reason}', { reason });
  if (reason?.code === 'no-folder' && access.value === 'none') return t('Allow access to the folder to check');
  if (reason && !shownIn?.canCheck) return translate(reason);
  return status === 'checking' && count > 0 ? t('Still looking…') : translatePlain(description);
}

function Finding({ check }: { check: CheckInfo }): VNode {
  const { id, title, plugin, button, shownIn } = check;
  const [standing, rerun] = useVerdict(id);
  const [isOpen, setIsOpen] = useState(false);
  const { status, count } = standing;
  const show = (): void =>
    shownIn ? navigate(shownIn.screen, shownIn.query === undefined ? {} : { q: shownIn.query }) : setIsOpen(true);
  return (
    <li>
      <Badge standing={standing} />
      <div class="grow">
        <strong>
          {translatePlain(title)} {plugin && <small class="muted">{plugin}</small>}
        </strong>
        <small class={status === 'failed' ? 'error-text' : 'muted'}>{detailOf(check, standing)}</small>
      </div>
      {count > 0 && isMendable(check) && <MendButton check={check} />}
      {count > 0 && (
        <Button small onClick={show}>
          {button ? translate(button) : t('Review')}
        </Button>
      )}
      {status === 'unchecked' && shownIn?.canCheck && (
        <Button small onClick={show}>
          {t('Check')}
        </Button>
      )}
      {status === 'failed' && (
        <Button small onClick={rerun}>
          {t('Try again')}
        </Button>
      )}
      {isOpen && <CasesDialog check={check} standing={standing} onChanged={rerun} onClose={() => setIsOpen(false)} />}
    </li>
  );
}
