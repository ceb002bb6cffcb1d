import type { VNode } from 'preact';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { consents } from '../state/worker.js';

export function ConsentDialog(): VNode | null {
  const [waiting] = consents.value;
  if (!waiting) return null;
  const { consent, answer } = waiting;
  const actions = (agree: string): VNode => (
    <>
      <Button autofocus onClick={() => answer(false)}>
        Not now
      </Button>
      <Button kind="primary" onClick={() => answer(true)}>
        {agree}
      </Button>
    </>
  );
  if (consent.kind === 'network') {
    return (
      <Dialog title="Look music up online?" onClose={() => answer(false)} actions={actions('Allow')}>
        <p>
          Chard is about to ask <strong>{consent.host}</strong>. It sends the names and ids of the music that it looks
          up, never your files.
        </p>
        <p class="muted">Your answer covers every metadata and cover source that you turn on for this folder.</p>
      </Dialog>
    );
  }
  const title = consent.kind === 'python' ? 'Run the Python in your config?' : `Run the plugin “${consent.name}”?`;
  return (
    <Dialog key={consent.source} title={title} wide onClose={() => answer(false)} actions={actions('Run it')}>
      <p>
        This code can do all that Chard can: read, change and delete the files in your music folders, change your
        library, and send data over the network. Run it only if you trust where it came from. Chard asks again if it
        changes.
      </p>
      <pre class="consent-source" tabIndex={0}>
        {consent.source}
      </pre>
    </Dialog>
  );
}
