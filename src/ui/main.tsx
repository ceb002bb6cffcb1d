import './shared/tokens.css';
import './shared/base.css';
import './shared/components.css';
import './frame/frame.css';
import { render } from 'preact';
import { recentFolders, reopenLast } from './folder/open.js';
import { App } from './frame/app.js';
import { keepForOffline } from './frame/update.js';
import { attempt } from './state/toasts.js';
import { job, saveFailure } from './state/worker.js';

addEventListener('beforeunload', (event) => {
  if (job.value || saveFailure.value) event.preventDefault();
});

render(<App />, document.getElementById('app') ?? document.body);
void attempt(reopenLast).then(() => {
  recentFolders.value ??= [];
  // Where service workers are turned off, all but working offline is still there.
  return keepForOffline().catch(() => undefined);
});
