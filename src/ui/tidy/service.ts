import type { TidyService } from '../../hosts/browser/services/tidy.js';
import { service } from '../state/worker.js';

export const tidyService = service<TidyService>('tidy');
