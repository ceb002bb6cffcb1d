import './folder.css';
import type { ComponentChildren, VNode } from 'preact';
import { countOf, formatNumber } from '../../util/count.js';
import { csvFile } from '../../util/csv.js';
import { legalPortableName } from '../../util/legal-name.js';
import { Button } from '../shared/button.js';
import { download } from '../shared/files.js';
import { Screen } from '../shared/screen.js';
import { EmptyState, ErrorState, Loading, Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { folder } from '../state/access.js';
import { hrefOf } from '../state/route.js';
import { checkByChoosingAgain } from './hidden-names.js';
import { rescan } from './scan.js';
import { folderService } from './service.js';

const MOST_SHOWN = 200;

/** The names to change, each once: a hidden folder is one rename, however much it holds. */
function renamesFor(hidden: string[]): string[][] {
  const renames = new Map<string, string>();
  for (const path of hidden) {
    const names = path.split('/');
    const legal = names.map((name) => legalPortableName(name));
    if (legal.join('/') === path) renames.set(path, 'A name of plain letters and digits');
    names.forEach((name, n) => name !== legal[n] && renames.set(names.slice(0, n + 1).join('/'), legal[n] ?? ''));
  }
  return [...renames];
}

export default function FilesLeftOut(): VNode {
  const { data, error, reload } = useLoad(() => folderService.report(), []);
  if (!data) return error ? <ErrorState error={error} onRetry={reload} /> : <Loading />;
  const { problems = [], unseen = [], ignored = [], dismissed = [], cancelled } = data.scan ?? {};
  const { hidden } = data;
  const mayHide = folder.value?.kind === 'disk';
  const check = (
    <Button small onClick={checkByChoosingAgain}>
      {hidden ? 'Check again' : 'Check for hidden names'}
    </Button>
  );
  return (
    <Screen
      title="Files left out"
      actions={
        <Button icon="refresh" onClick={rescan}>
          Scan again
        </Button>
      }
    >
      {cancelled && <Notice tone="warning">The last scan was stopped. Scan again to read the rest.</Notice>}
      {mayHide && !hidden && (
        <Notice actions={check}>
          The browser hides some names from Chard without saying so: those with <code>? : * " &lt; &gt; |</code>, or a
          dot or space at the end. To find them, choose “{folder.value?.name}” once more, or drop it on this window. The
          browser may call this an upload, but nothing leaves your device.
        </Notice>
      )}
      {hidden?.length === 0 && (
        <Notice tone="success" actions={check}>
          The browser hid no music at the last check.
        </Notice>
      )}
      <FileList
        title={`${countOf(hidden?.length ?? 0, 'music file')} hidden by the browser`}
        name="hidden"
        columns={['Rename', 'To']}
        rows={renamesFor(hidden ?? [])}
        action={check}
      >
        These files are safe, but the browser will not show them to Chard under these names. Rename them in your file
        manager, then check again. The <code>chard</code> command reads them as they are.
      </FileList>
      <FileList
        title={`${countOf(problems.length, 'file')} could not be read`}
        name="unreadable"
        columns={['File', 'Reason']}
        rows={problems.map(({ path, reason }) => [path, reason])}
      >
        They are untouched, and not in the library. Replace them with good copies, then scan again.
      </FileList>
      <FileList
        title={`${countOf(unseen.length, 'track')} can no longer be seen`}
        name="unseen"
        columns={['File']}
        rows={unseen.map((path) => [path])}
      >
        They stay in the library, as their files may only be out of sight. If they are gone for good, remove them in{' '}
        <a href={hrefOf('tracks')}>Tracks</a>.
      </FileList>
      <FileList
        title={`${countOf(ignored.length, 'folder')} ignored`}
        name="ignored"
        columns={['Folder']}
        rows={ignored.map((path) => [path])}
      >
        The options <code>ignore</code> and <code>ignore_hidden</code> in <a href={hrefOf('settings')}>Settings</a> pass
        these over.
      </FileList>
      <FileList
        title={`${countOf(dismissed.length, 'file')} removed from the library`}
        name="removed"
        columns={['File']}
        rows={dismissed.map((path) => [path])}
        action={
          <Button small onClick={() => folderService.welcomeBack().then(rescan)}>
            Add them again
          </Button>
        }
      >
        Scans leave them out until they are changed or moved.
      </FileList>
      {!cancelled && !hidden?.length && problems.length + unseen.length + ignored.length + dismissed.length === 0 && (
        <EmptyState icon="check" title="Every file was read">
          The last scan had no trouble with any music that it saw.
        </EmptyState>
      )}
    </Screen>
  );
}

interface FileListProps {
  title: string;
  name: string;
  columns: string[];
  rows: string[][];
  action?: VNode;
  children: ComponentChildren;
}

function FileList({ title, name, columns, rows, action, children }: FileListProps): VNode | null {
  if (rows.length === 0) return null;
  return (
    <section class="card stack file-list">
      <div class="row">
        <h2 class="grow">{title}</h2>
        {action}
        <Button small icon="download" onClick={() => download(`chard-${name}.csv`, csvFile([columns, ...rows]))}>
          Save as CSV
        </Button>
      </div>
      <p class="muted">{children}</p>
      <table class="table">
        <tr>
          {columns.map((column) => (
            <th key={column}>{column}</th>
          ))}
        </tr>
        {rows.slice(0, MOST_SHOWN).map((cells) => (
          <tr key={cells[0]}>
            {cells.map((cell) => (
              <td>{cell}</td>
            ))}
          </tr>
        ))}
      </table>
      {rows.length > MOST_SHOWN && <p class="muted">The CSV file has all {formatNumber(rows.length)}.</p>}
    </section>
  );
}
