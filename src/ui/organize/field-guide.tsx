import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { editorsService } from '../editors/service.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { useLoad } from '../shared/use-load.js';
import { rich, t, translatePlain } from '../state/language.js';

export function FieldGuide(): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button kind="quiet" small icon="info" onClick={() => setOpen(true)}>
        {t('What can I type?')}
      </Button>
      {isOpen && <Guide onClose={() => setOpen(false)} />}
    </>
  );
}

function Guide({ onClose }: { onClose: () => void }): VNode {
  const { data } = useLoad(() => Promise.all([editorsService.fields('item'), editorsService.functions()]), []);
  const [fields = [], functions = []] = data ?? [];
  const filled = fields.filter(({ name, example }) => example && !/(^|_)id$|path$|^mtime$/.test(name));
  return (
    <Dialog title={t('Writing a path format')} wide onClose={onClose}>
      <p>
        {rich(
          'A path format is text with fields in it. Each <code>/</code> starts a folder, and the file keeps its extension. Type <code>$</code> to choose from all the fields, or <code>%</code> for a function. Nothing moves until you press Apply, and that can be undone.',
        )}
      </p>
      <div class="field-guide" tabIndex={0} role="group" aria-label={t('Fields and functions')}>
        <Pairs
          heads={[t('Field'), t('For one of your tracks')]}
          rows={filled.map(({ name, example }) => [`$${name}`, example])}
        />
        <Pairs
          heads={[t('Function'), t('Gives')]}
          rows={functions.map(({ usage, summary }) => [usage, translatePlain(summary)])}
        />
      </div>
    </Dialog>
  );
}

export function Pairs({
  heads,
  rows,
}: {
  heads: [string, string];
  rows: [code: string, text: string | undefined][];
}): VNode {
  return (
    <table class="table">
      <thead>
        <tr>
          <th>{heads[0]}</th>
          <th>{heads[1]}</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(([code, text]) => (
          <tr key={code}>
            <td>
              <code>{code.split(/(?<=[,{])/).map((piece) => [piece, <wbr />])}</code>
            </td>
            <td>{text || <span class="muted">{text === undefined ? t('not set') : t('empty')}</span>}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
