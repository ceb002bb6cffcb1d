import type { OrganizeService } from '../../hosts/browser/services/organize.js';
import { service } from '../state/worker.js';

export const organizeService = service<OrganizeService>('organize');
