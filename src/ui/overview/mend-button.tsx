import type { VNode } from 'preact';
import type { CheckInfo } from '../../operations/findings/types.js';
import { Button } from '../shared/button.js';
import { useLoad } from '../shared/use-load.js';
import { t } from '../state/language.js';
import { navigate } from '../state/route.js';
import { settledRevision } from '../state/worker.js';
import { tidyService } from '../tidy/service.js';

/** The findings that Tidy may mend: by filling these fields, or by one kind of proposal. */
const MENDS: ReadonlyMap<string, { fields: string[] } | { kind: string }> = new Map(
  Object.entries({
    'no-title-or-artist': { fields: ['title', 'artist'] },
    'no-year': { fields: ['year'] },
    'no-genre': { fields: ['genres'] },
    duplicates: { kind: 'duplicates' },
  }),
);

export const isMendable = ({ id }: CheckInfo): boolean => MENDS.has(id);

/** Shown only once Tidy is known to have a proposal for the finding. */
export function MendButton({ check: { id, shownIn } }: { check: CheckInfo }): VNode | null {
  const mend = MENDS.get(id)!;
  const load = async (): Promise<number | undefined> =>
    'kind' in mend ? (await tidyService.tracks()).byKind[mend.kind] : tidyService.fillable(mend.fields);
  const { data: count } = useLoad(load, [id], settledRevision);
  if (!count) return null;
  const open = (): void => navigate('tidy', { q: shownIn?.query ?? '', kind: 'kind' in mend ? mend.kind : '' });
  return (
    <Button small icon="tidy" onClick={open}>
      {'kind' in mend ? t('Tidy') : t('Tidy {count, number}', { count })}
    </Button>
  );
}
