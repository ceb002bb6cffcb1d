import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../shared/button.js';
import { SelectField } from '../shared/fields.js';
import { Screen } from '../shared/screen.js';
import { EmptyState, ErrorState, Loading } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { t } from '../state/language.js';
import { generation } from '../state/worker.js';
import { DeviceForm } from './device-form.js';
import { canPickFolders, devicesService, pickFolder } from './service.js';
import './convert.css';

export default function DeviceScreen(): VNode {
  const { data: devices, error, reload } = useLoad(() => devicesService.list(), [], generation);
  const [chosen, setChosen] = useState<string>();
  const device = devices?.find(({ id }) => id === chosen) ?? devices?.[0];

  async function add(): Promise<void> {
    const handle = await pickFolder('device');
    if (handle) setChosen(await devicesService.add(handle));
    reload();
  }

  const pick = (
    <Button kind="primary" icon="folder" disabled={!canPickFolders()} onClick={add}>
      {t('Choose its folder')}
    </Button>
  );
  const actions = device && (
    <>
      <Button icon="folder" onClick={add}>
        {t('Another device')}
      </Button>
      <Button kind="quiet" title={t('Its files stay.')} onClick={() => devicesService.forget(device.id).then(reload)}>
        {t('Forget this device')}
      </Button>
    </>
  );
  return (
    <Screen title={t('Copy to a device')} summary={device?.handle.name} actions={actions}>
      {error ? (
        <ErrorState error={error} onRetry={reload} />
      ) : !devices ? (
        <Loading />
      ) : !device ? (
        <EmptyState icon="folder" title={t('Keep a player, a card or a phone in step')} actions={pick}>
          {canPickFolders()
            ? t(
                'Chard converts what is new or changed in a search or a playlist, and removes only what it put there. You see the list first.',
              )
            : t('This browser cannot write to a folder. Open Chard in Chrome or Edge.')}
        </EmptyState>
      ) : (
        <DeviceForm key={device.id} device={device}>
          {devices.length > 1 && (
            <SelectField
              label={t('Device')}
              value={device.id}
              options={devices.map(({ id, handle }) => [id, handle.name])}
              onChange={setChosen}
            />
          )}
        </DeviceForm>
      )}
    </Screen>
  );
}
