import type { Config } from '../config/types.js';
import type { Jobs } from '../jobs/jobs.js';
import type { LibraryCore, OpenLibrary } from '../library/library-core.js';
import type { HttpClient } from '../net/client.js';
import type { Host } from '../platform/host.js';
import type { TagMapping } from '../tags/types.js';
import type { Changes } from './changes.js';

/** What an operation works with. A session is one, so services, commands and plugins all hand over the same. */
export interface OperationContext {
  readonly host: Host;
  readonly config: Config;
  readonly library: LibraryCore;
  readonly changes: Changes;
  readonly jobs: Jobs;
  readonly http: HttpClient;
  readonly plugins: { readonly tagMappings: readonly TagMapping[] };
  /** Opens another library, such as one that is being brought in. */
  readonly openLibrary: OpenLibrary;
}
