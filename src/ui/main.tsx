import './shared/tokens.css';
import './shared/base.css';
import './shared/components.css';
import './frame/frame.css';
import { render } from 'preact';
import { recentFolders, reopenLast } from './folder/open.js';
import { App } from './frame/app.js';
import { SCREENS } from './frame/parts.js';
import { keepForOffline } from './frame/update.js';
import { followLanguage } from './state/follow-language.js';
import { route } from './state/route.js';
import { attempt } from './state/toasts.js';
import { isWorking, saveFailure } from './state/worker.js';

addEventListener('beforeunload', (event) => {
  if (isWorking.value || saveFailure.value) event.preventDefault();
});

// Fetched while the worker opens the library, rather than after it.
SCREENS.get(route.value.screen)?.View.preload();

followLanguage();
render(<App />, document.getElementById('app') ?? document.body);
void attempt(reopenLast).then(() => {
  recentFolders.value ??= [];
  // Where service workers are turned off, all but working offline is still there.
  return keepForOffline().catch(() => undefined);
});
