import type { VNode } from 'preact';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { formatList } from '../shared/format.js';
import { rich, t } from '../state/language.js';
import { consents } from '../state/worker.js';

export function ConsentDialog(): VNode | null {
  const [waiting] = consents.value;
  if (!waiting) return null;
  const { consent, answer } = waiting;
  const actions = (agree: string): VNode => (
    <>
      <Button autofocus onClick={() => answer(false)}>
        {t('Not now')}
      </Button>
      <Button kind="primary" onClick={() => answer(true)}>
        {agree}
      </Button>
    </>
  );
  if (consent.kind === 'network') {
    const { host, others, plugin } = consent;
    return (
      <Dialog key={host} title={t('Look music up online?')} onClose={() => answer(false)} actions={actions(t('Allow'))}>
        <p>
          {plugin
            ? rich('The plugin “{plugin}” is about to ask <strong>{host}</strong>.', { plugin, host })
            : rich('Chard is about to ask <strong>{host}</strong>.', { host })}{' '}
          {t('A look-up sends the names and ids of the music.')}
        </p>
        {others.length > 0 && (
          <p>{rich('Your answer also covers <strong>{hosts}</strong>.', { hosts: formatList(others, 'and') })}</p>
        )}
        <p class="muted">
          {t(
            'A yes is kept for this folder, and includes where the site redirects to. Chard asks again for any other site.',
          )}
        </p>
      </Dialog>
    );
  }
  const title =
    consent.kind === 'python'
      ? t('Run the Python in your config?')
      : t('Run the plugin “{name}”?', { name: consent.name });
  return (
    <Dialog key={consent.source} title={title} wide onClose={() => answer(false)} actions={actions(t('Run it'))}>
      <p>
        {t(
          'This code can do all that Chard can: read, change and delete the files in your music folders, change your library, and send data over the network. Run it only if you trust where it came from. Chard asks again if it changes.',
        )}
      </p>
      <pre class="consent-source" tabIndex={0}>
        {consent.source}
      </pre>
    </Dialog>
  );
}
