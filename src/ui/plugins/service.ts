import type { PluginsService } from '../../hosts/browser/services/plugins.js';
import { service } from '../state/worker.js';

export const pluginsService = service<PluginsService>('plugins');
