import { ask } from '../shared/dialog.js';
import { navigate } from '../state/route.js';
import { ConvertDialog } from './convert-dialog.js';
import { offeredTracks } from './service.js';

export const openConvert = (ids: number[]): Promise<void> =>
  ask<void>((close) => <ConvertDialog ids={ids} onClose={() => close()} />);

export function openDevice(ids: number[]): void {
  offeredTracks.value = ids;
  navigate('device');
}
