import type { EditService } from '../../hosts/browser/services/edit.js';
import { service } from '../state/worker.js';

export const editService = service<EditService>('edit');
