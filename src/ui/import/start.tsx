import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ImportConfig } from '../../config/types.js';
import type { ImportState, ImportTarget, Unfinished } from '../../hosts/browser/services/import.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { Checkbox, SelectField, TextField } from '../shared/fields.js';
import { Icon } from '../shared/icon.js';
import { Notice } from '../shared/states.js';
import { folder, readOnlyReason } from '../state/access.js';
import { dropHandler } from '../state/dropped-file.js';
import { phrase, t } from '../state/language.js';
import { query } from '../state/route.js';
import { selection } from '../state/selection.js';
import { attempt } from '../state/toasts.js';
import { TidyLead } from '../tidy/lead.js';
import { begin, droppedFolder, pickArchives, pickFolder, sourceName } from './begin.js';
import { countLeft, LeftBehind } from './left-behind.js';
import { OriginalsNotices } from './originals.js';
import { importService } from './service.js';

type Options = Partial<ImportConfig>;
type Begin = (target: ImportTarget, more?: Options) => Promise<void>;

const PLACEMENTS = [
  ['copy', phrase('Copy, and leave the originals as they are')],
  ['move', phrase('Move into the music folder')],
] as const;
const GROUPINGS = [
  ['folders', phrase('Each folder is an album')],
  ['group_albums', phrase('Find albums by their tags')],
  ['flat', phrase('All of it is one album')],
  ['singletons', phrase('Single tracks, in no album')],
] as const;

function OptionFields(props: { options: ImportConfig; canLookUp: boolean; change: (more: Options) => void }): VNode {
  const { options, canLookUp, change } = props;
  const grouping = (['singletons', 'group_albums', 'flat'] as const).find((name) => options[name]) ?? 'folders';
  return (
    <div class="import-options">
      <SelectField
        label={t('Files')}
        options={PLACEMENTS.map(([value, name]) => [value, t(name)] as const)}
        value={options.move ? 'move' : 'copy'}
        onChange={(value) => change({ move: value === 'move', copy: true, delete: false })}
      />
      <SelectField
        label={t('Albums')}
        options={GROUPINGS.map(([value, name]) => [value, t(name)] as const)}
        value={grouping}
        onChange={(name) =>
          change({ singletons: name === 'singletons', group_albums: name === 'group_albums', flat: name === 'flat' })
        }
      />
      <div class="stack">
        <Checkbox
          label={t('Look up tags')}
          disabled={!canLookUp}
          value={options.autotag}
          onChange={(autotag) => change({ autotag })}
        />
        <Checkbox
          label={t('Ask even about strong matches')}
          disabled={!options.autotag}
          value={options.timid}
          onChange={(timid) => change({ timid, quiet: false })}
        />
      </div>
      <div class="stack">
        <Checkbox
          label={t('Write new tags to the files')}
          value={options.write}
          onChange={(write) => change({ write })}
        />
        <Checkbox
          label={t('Pass over files imported before')}
          value={options.incremental}
          onChange={(incremental) => change({ incremental })}
        />
      </div>
    </div>
  );
}

function Retag({ start, disabled }: { start: Begin; disabled: boolean }): VNode {
  const [text, setText] = useState(query.value);
  const selected = selection.value.size;
  const retag = (target: ImportTarget): Promise<void> => start(target, { autotag: true, flat: false });
  const submit = (event: Event): void => {
    event.preventDefault();
    void attempt(() => retag({ query: text }));
  };
  return (
    <form class="card stack" onSubmit={submit}>
      <h2>{t('Tag music that is already in the library')}</h2>
      <p class="muted">
        {t('Look up the albums that match a search. They keep their ratings and other fields of your own.')}
      </p>
      <TextField
        label={t('Albums to look up')}
        value={text}
        onChange={setText}
        placeholder={t('Leave empty for all, or try {query}', { query: 'mb_albumid::^$' })}
      />
      <div class="row">
        <Button type="submit" icon="search" disabled={disabled}>
          {t('Look up albums')}
        </Button>
        {selected > 0 && (
          <Button disabled={disabled} onClick={() => retag({ tracks: [...selection.value] })}>
            {t('Look up the selection ({count, plural, one {# track} other {# tracks}})', { count: selected })}
          </Button>
        )}
      </div>
    </form>
  );
}

function UnfinishedNotice({ unfinished, start }: { unfinished: Unfinished; start: Begin }): VNode {
  const { source, paths, handle, options } = unfinished;
  const target = source ? handle && { handle } : { paths };
  const actions = (
    <>
      {target && <Button onClick={() => start(target, { ...options, resume: true })}>{t('Resume')}</Button>}
      <Button kind="quiet" onClick={() => importService.forget(unfinished)}>
        {t('Forget it')}
      </Button>
    </>
  );
  return (
    <Notice tone="warning" actions={actions}>
      {t('The import of “{folder}” is not finished. Your choices so far are kept.', {
        folder: sourceName(source) || paths.join(', ') || (folder.value?.name ?? ''),
      })}
      {!target && <> {t('Drop that folder here again to resume.')}</>}
    </Notice>
  );
}

function Report({ name, left }: NonNullable<ImportState['report']>): VNode {
  const summary = t(
    '{count, plural, one {# file or folder was} other {# files or folders were}} left behind in “{folder}”',
    {
      count: countLeft(left),
      folder: sourceName(name),
    },
  );
  const dismiss = (
    <Button kind="quiet" onClick={() => importService.dismissReport()}>
      {t('Dismiss')}
    </Button>
  );
  return <LeftBehind groups={left} summary={summary} actions={dismiss} open />;
}

export function Start({ state }: { state: ImportState }): VNode {
  const [changes, setChanges] = useState<Options>({});
  const [interrupted, setInterrupted] = useState<ImportTarget>();
  const canLookUp = state.sources.length > 0;
  const chosen = { ...state.options, move: state.moves, ...changes };
  const options = { ...chosen, autotag: chosen.autotag && canLookUp };

  const start: Begin = async (target, more) => {
    setInterrupted((await begin(target, { ...options, ...more })) === 'interrupted' ? target : undefined);
  };
  const choose = async (choosing: Promise<ImportTarget | undefined>): Promise<void> => {
    const picked = await choosing;
    if (picked) await start(picked);
  };
  useEffect(() => {
    dropHandler.value = { label: t('Drop music to import it'), take: async (data) => start(await droppedFolder(data)) };
    return () => void (dropHandler.value = undefined);
  });

  return (
    <div class="import-start stack">
      {readOnlyReason.value && <Notice tone="warning">{readOnlyReason.value}</Notice>}
      {state.report && <Report {...state.report} />}
      <TidyLead />
      <OriginalsNotices />
      {state.unfinished.map((each) => (
        <UnfinishedNotice key={[each.source, ...each.paths].join('/')} unfinished={each} start={start} />
      ))}
      <section class="card stack">
        <div class="import-drop">
          <Icon name="import" />
          <h2>{t('Bring in new music')}</h2>
          <p class="muted">
            {t(
              'Drop a folder or an archive here. You see every new name and tag before anything is touched, and can undo it all.',
            )}
          </p>
          <div class="row">
            <Button kind="primary" icon="folder" onClick={() => choose(pickFolder(options.move))}>
              {t('Choose a folder to import')}
            </Button>
            <Button onClick={() => choose(pickArchives())}>{t('Choose a zip or tar archive')}</Button>
          </div>
        </div>
        {!canLookUp && (
          <Notice actions={<Button onClick={() => importService.turnOnSources()}>{t('Turn on MusicBrainz')}</Button>}>
            {t(
              'Music is imported with the tags that it has. MusicBrainz can correct them and find covers; Chard asks before it first goes online.',
            )}
          </Notice>
        )}
        <OptionFields options={options} canLookUp={canLookUp} change={(more) => setChanges({ ...changes, ...more })} />
      </section>
      <Retag start={start} disabled={!canLookUp} />
      {interrupted && (
        <Dialog
          title={t('Resume this import?')}
          onClose={() => setInterrupted(undefined)}
          actions={
            <>
              <Button onClick={() => begin(interrupted, options, true)}>{t('Start over')}</Button>
              <Button kind="primary" onClick={() => start(interrupted, { resume: true })}>
                {t('Resume')}
              </Button>
            </>
          }
        >
          <p>
            {t(
              'An earlier import of this folder is not finished. Resuming keeps your choices and passes over what is already in.',
            )}
          </p>
        </Dialog>
      )}
    </div>
  );
}
