import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { DeviceChoice, KnownDevice } from '../../hosts/browser/services/devices.js';
import { Segmented, SelectField, TextField } from '../shared/fields.js';
import { useLoad } from '../shared/use-load.js';
import { access } from '../state/access.js';
import { t } from '../state/language.js';
import { query } from '../state/route.js';
import { generation } from '../state/worker.js';
import { DevicePlan } from './device-plan.js';
import { FIRST_CHOICE, FormatFields } from './format-fields.js';
import { convertService, devicesService, offeredTracks } from './service.js';

function firstChoice({ choice }: KnownDevice): DeviceChoice {
  const usual: DeviceChoice = choice ?? {
    ...FIRST_CHOICE,
    source: 'search',
    query: query.value,
    list: '',
    ids: [],
    playlist: 'Chard',
  };
  const ids = offeredTracks.value;
  return ids ? { ...usual, source: 'tracks', ids } : usual;
}

/** What a device is to hold, beside what that would do to it. */
export function DeviceForm({ device, children }: { device: KnownDevice; children: ComponentChildren }): VNode {
  const [given, setChoice] = useState(() => firstChoice(device));
  useEffect(() => void (offeredTracks.value = undefined), []);
  const { data: offers = [] } = useLoad(() => convertService.formats(), [], generation);
  const wantsLists = given.source === 'playlist' && access.value !== 'none';
  const { data: lists } = useLoad(
    async () => (wantsLists ? devicesService.playlists() : undefined),
    [wantsLists],
    generation,
  );
  const choice = { ...given, list: given.list || (lists?.[0] ?? '') };
  const change = (changes: Partial<DeviceChoice>): void => setChoice({ ...choice, ...changes });
  const sources: [DeviceChoice['source'], string][] = [
    ['search', t('A search')],
    ['playlist', t('A playlist')],
  ];
  if (choice.ids.length > 0) sources.push(['tracks', t('{count, number} selected', { count: choice.ids.length })]);

  return (
    <div class="device">
      <section class="card stack" aria-label={t('What the device holds')}>
        {children}
        <h2>{t('What the device holds')}</h2>
        <Segmented
          label={t('Tracks')}
          value={choice.source}
          options={sources}
          onChange={(source) => change({ source })}
        />
        {choice.source === 'search' && (
          <TextField
            label={t('Search')}
            value={choice.query}
            placeholder={t('All tracks')}
            hint={t('As in Tracks, such as genre:jazz year:2020..')}
            onChange={(text) => change({ query: text })}
          />
        )}
        {choice.source === 'playlist' &&
          (choice.list ? (
            <SelectField
              label={t('Playlist')}
              value={choice.list}
              options={[...new Set([...(lists ?? []), choice.list])].map((path) => [path, path])}
              onChange={(list) => change({ list })}
            />
          ) : (
            lists && <p class="muted">{t('The music folder holds no playlist.')}</p>
          ))}
        <FormatFields offers={offers} choice={choice} onChange={change} />
        <TextField
          label={t('Playlist on the device')}
          value={choice.playlist}
          hint={t('Leave it empty for none.')}
          onChange={(playlist) => change({ playlist })}
        />
      </section>
      {(choice.source !== 'playlist' || choice.list || access.value === 'none') && (
        <DevicePlan device={device} choice={choice} />
      )}
    </div>
  );
}
