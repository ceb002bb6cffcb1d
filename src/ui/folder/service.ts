import type { FolderService } from '../../hosts/browser/services/folder.js';
import { service } from '../state/worker.js';

export const folderService = service<FolderService>('folder');
