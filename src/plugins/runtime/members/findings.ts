import { mergingDuplicates } from '../../../operations/findings/best-copy.js';
import { findDuplicates } from '../../../operations/findings/duplicates.js';
import { findIncompleteAlbums, missingTrackNumbers } from '../../../operations/findings/incomplete.js';
import type { FindingsMembers } from '../../api/findings.js';
import type { PluginScope } from '../scope.js';

export function findingsMembers({ operations }: PluginScope): FindingsMembers {
  return {
    findDuplicates: (options) => findDuplicates(operations, options),
    mergingDuplicates: (kind, group) => mergingDuplicates(operations.library, kind, group),
    findIncompleteAlbums: (options) => findIncompleteAlbums(operations.library, options),
    missingTrackNumbers: (album) => missingTrackNumbers(operations.library, album),
  };
}
