import type { EditorsService } from '../../hosts/browser/services/editors.js';
import { service } from '../state/worker.js';

export const editorsService = service<EditorsService>('editors');
