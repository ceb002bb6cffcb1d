import type { LibraryService } from '../../hosts/browser/services/library.js';
import { service } from './worker.js';

export const libraryService = service<LibraryService>('library');
