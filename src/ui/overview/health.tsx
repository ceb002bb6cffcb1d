import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber } from '../../util/count.js';
import { folderService } from '../folder/service.js';
import { Button } from '../shared/button.js';
import { Icon } from '../shared/icon.js';
import { useLoad } from '../shared/use-load.js';
import { access, folder } from '../state/access.js';
import { navigate } from '../state/route.js';
import { settledRevision } from '../state/worker.js';
import { Duplicates, IncompleteAlbums, LackingCovers } from './finding-dialogs.js';
import { overviewService } from './service.js';
import { useLackingCovers } from './use-lacking-covers.js';

const NO_NAMES = 'title::^$ , artist::^$';
const NO_YEAR = 'year:0';
const NO_GENRE = '^genres::.';

export function Health(): VNode {
  const [open, setOpen] = useState<'covers' | 'incomplete' | 'duplicates'>();
  const tags = useLoad(
    () => Promise.all([NO_NAMES, NO_YEAR, NO_GENRE].map((query) => overviewService.count(query))),
    [],
    settledRevision,
  ).data;
  const report = useLoad(() => folderService.report(), [], settledRevision).data;
  const incomplete = useLoad(() => overviewService.incomplete(), [], settledRevision).data;
  const duplicates = useLoad(() => overviewService.duplicates(), [], settledRevision).data;
  const misplaced = useLoad(() => overviewService.misplaced(), [], settledRevision);
  const covers = useLackingCovers();
  const close = (): void => setOpen(undefined);
  const show = (q: string) => (): void => navigate('tracks', { q });
  const showFiles = (): void => navigate('files');
  return (
    <section class="card stack" aria-label="Health">
      <h2>Health</h2>
      <ul class="plain-list findings">
        <Finding
          name="No title or artist"
          count={tags?.[0]}
          detail="Tracks that are hard to find, and to name"
          fix="Fill in"
          onFix={show(NO_NAMES)}
        />
        <Finding
          name="No year"
          count={tags?.[1]}
          detail="Tracks that no decade finds"
          fix="Fill in"
          onFix={show(NO_YEAR)}
        />
        <Finding
          name="No genre"
          count={tags?.[2]}
          detail="Tracks that no genre finds"
          fix="Fill in"
          onFix={show(NO_GENRE)}
        />
        <Finding
          name="No cover"
          count={covers.isComplete ? covers.ids.length : covers.ids.length || undefined}
          detail={
            covers.isComplete
              ? 'Albums with no picture in their tags or folder'
              : access.value === 'none'
                ? 'Allow access to the folder to check'
                : 'Looking through the albums…'
          }
          fix="Add covers"
          onFix={() => setOpen('covers')}
        />
        <Finding
          name="Incomplete albums"
          count={incomplete?.length}
          detail="Fewer tracks than their numbers call for"
          fix="Review"
          onFix={() => setOpen('incomplete')}
        />
        <Finding
          name="Duplicates"
          count={duplicates?.length}
          detail="Copies with the same title, artist and length"
          fix="Compare"
          onFix={() => setOpen('duplicates')}
        />
        <Finding
          name="Misplaced files"
          count={misplaced.data}
          detail={misplaced.error?.message ?? 'Not where your path formats put them'}
          fix="Organize"
          onFix={() => navigate('organize', { q: '' })}
        />
        <Finding
          name="Unreadable files"
          count={report && (report.scan?.problems.length ?? 0) + (report.scan?.unseen.length ?? 0)}
          detail="Damaged, or out of sight at the last scan"
          fix="See why"
          onFix={showFiles}
        />
        {folder.value?.kind === 'disk' && (
          <Finding
            name="Hidden by the browser"
            count={report?.hidden?.length}
            detail="Music with names like “R.E.M.” or “What?.mp3”"
            fix={report?.hidden ? 'See which' : 'Check'}
            canFix={report && !report.hidden}
            onFix={showFiles}
          />
        )}
      </ul>
      {open === 'covers' && <LackingCovers ids={covers.ids} onClose={close} />}
      {open === 'incomplete' && <IncompleteAlbums albums={incomplete ?? []} onClose={close} />}
      {open === 'duplicates' && <Duplicates groups={duplicates ?? []} onClose={close} />}
    </section>
  );
}

interface FindingProps {
  name: string;
  /** `undefined` while it is not known. */
  count: number | undefined;
  detail: string;
  fix: string;
  canFix?: boolean;
  onFix: () => void;
}

function Finding({ name, count, detail, fix, canFix, onFix }: FindingProps): VNode {
  return (
    <li>
      <span class={`badge ${count === undefined ? '' : count ? 'warning' : 'success'}`}>
        {count === 0
          ? [<Icon name="check" />, <span class="visually-hidden">None</span>]
          : count
            ? formatNumber(count)
            : '?'}
      </span>
      <div class="grow">
        <strong>{name}</strong>
        <small class="muted">{detail}</small>
      </div>
      {(canFix || !!count) && (
        <Button small onClick={onFix}>
          {fix}
        </Button>
      )}
    </li>
  );
}
