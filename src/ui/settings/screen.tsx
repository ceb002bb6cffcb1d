import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Screen } from '../shared/screen.js';
import { ErrorState, Loading } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { droppedFile } from '../state/dropped-file.js';
import { t } from '../state/language.js';
import { attempt } from '../state/toasts.js';
import { BackupCard, restoreBackup } from './backup-card.js';
import { BeetsCard, bringInLibrary } from './beets-card.js';
import { ConfigCard, takeConfig } from './config-card.js';
import { CopyCard } from './copy-card.js';
import { LicenceCard } from './licence-card.js';
import { OptionsCard } from './options-card.js';
import { settingsService, transferService } from './services.js';
import './settings.css';

/** By content first, as a library is `library.db` to some and `musiclibrary.blb` to others. */
async function take(file: File): Promise<void> {
  const head = await file.slice(0, 16).text();
  if (head.startsWith('SQLite format') || /\.(db|blb|sqlite3?)$/i.test(file.name)) return bringInLibrary(file);
  return head.startsWith('PK\x03\x04') ? restoreBackup(file) : takeConfig(file);
}

export default function SettingsScreen(): VNode {
  const { data, error, reload } = useLoad(() => Promise.all([settingsService.read(), transferService.state()]), []);
  const dropped = droppedFile.value;
  useEffect(() => {
    if (!dropped) return;
    droppedFile.value = undefined;
    void attempt(() => take(dropped));
  }, [dropped]);

  return (
    <Screen title={t('Settings')} summary={t('For this folder. They belong to its library.')}>
      {data ? (
        <div class="settings">
          <ConfigCard settings={data[0]} />
          <div class="stack">
            <OptionsCard config={data[0].config} />
            <BeetsCard directory={data[1].directory} />
            <CopyCard isOn={data[0].config.library_copy !== false} />
            <BackupCard canGoBack={data[1].canGoBack} onChange={reload} />
            <LicenceCard />
          </div>
        </div>
      ) : error ? (
        <ErrorState error={error} onRetry={reload} />
      ) : (
        <Loading />
      )}
    </Screen>
  );
}
