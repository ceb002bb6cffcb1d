import { mergingDuplicates } from '../../../operations/findings/best-copy.js';
import { findDuplicates } from '../../../operations/findings/duplicates.js';
import { findIncompleteAlbums, missingTrackNumbers } from '../../../operations/findings/incomplete.js';
import type { Job } from '../../../operations/job.js';
import { expectArgument } from '../../../util/errors.js';
import type { FindingsMembers } from '../../api/findings.js';
import { seal } from '../facades/seal.js';
import type { PluginScope } from '../scope.js';
import { expectId, expectIds, expectKind } from './arguments.js';

const load = () => import('../../../operations/audio/fingerprint.js');

export function findingsMembers({ operations }: PluginScope): FindingsMembers {
  return {
    async findDuplicates(options) {
      expectKind(options?.kind ?? 'item');
      expectIds(options?.among ?? [], 'among');
      return findDuplicates(operations, options);
    },
    mergingDuplicates(kind, group) {
      expectKind(kind);
      expectIds(group, 'group');
      return mergingDuplicates(operations.library, kind, group);
    },
    findIncompleteAlbums(options) {
      expectArgument([undefined, 'numbers', 'albumtotal'].includes(options?.by), 'by', '"numbers" or "albumtotal"');
      expectIds(options?.among ?? [], 'among');
      return findIncompleteAlbums(operations.library, options);
    },
    missingTrackNumbers(album) {
      expectId(album, 'album');
      return missingTrackNumbers(operations.library, album);
    },
    fingerprints: seal<FindingsMembers['fingerprints']>('fingerprints', {
      take: async (job, options) => (await load()).fingerprintTracks(operations, job as Job, options),
      rank: async (fingerprint, options) => (await load()).rankBySound(operations, fingerprint, options),
      check: async (fingerprint) => (await load()).checkFingerprint(fingerprint),
    }),
  };
}
