import type { OverviewService } from '../../hosts/browser/services/overview.js';
import { service } from '../state/worker.js';

export const overviewService = service<OverviewService>('overview');
