import type { SettingsService } from '../../hosts/browser/services/settings.js';
import type { TransferService } from '../../hosts/browser/services/transfer.js';
import { service } from '../state/worker.js';

export const settingsService = service<SettingsService>('settings');
export const transferService = service<TransferService>('transfer');
