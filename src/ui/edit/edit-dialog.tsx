import './edit.css';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { CoverEdit } from '../../operations/covers/types.js';
import type { Draft, FieldEdit, Target } from '../../operations/edit/types.js';
import { reasonOf } from '../../util/errors.js';
import { lazy } from '../frame/lazy.js';
import { Button } from '../shared/button.js';
import { confirm, Dialog } from '../shared/dialog.js';
import { Checkbox, Segmented } from '../shared/fields.js';
import { Loading, Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { readOnlyReason, requireAccess } from '../state/access.js';
import { phrase, t, translate } from '../state/language.js';
import { attempt } from '../state/toasts.js';
import { Changes } from './changes.js';
import { CoverPanel } from './cover-panel.js';
import { FieldsPanel } from './fields-panel.js';
import { mentionMoves, offerMoves } from './move-offer.js';
import { maySave, save } from './save.js';
import { editService } from './service.js';
import { ToolPanel, UNUSED_TOOLS } from './tool-panels.js';

const TABS = [
  ['fields', phrase('Fields')],
  ['template', phrase('From a template')],
  ['replace', phrase('Find and replace')],
  ['number', phrase('Number tracks')],
  ['cover', phrase('Cover')],
  ['sound', phrase('Sound')],
] as const;

const SoundDetails = lazy(() => import('../sound/details.js'));

const MAIN_FIELDS = {
  item: 'title artist album albumartist track tracktotal disc disctotal year comp genres comments'.split(' '),
  album: 'album albumartist artist label year disctotal comp genres'.split(' '),
};

function titleOf({ kind, ids: { length: count } }: Target, name: string | undefined): string {
  if (count === 1 && name) return t('Edit “{name}”', { name });
  return kind === 'item'
    ? t('Edit {count, plural, one {# track} other {# tracks}}', { count })
    : t('Edit {count, plural, one {# album} other {# albums}}', { count });
}

/** Fields and the cover stay edited across tabs. A tool acts only while its tab is open. */
export default function EditDialog({ kind, ids, onClose }: Target & { onClose: () => void }): VNode {
  const target = useMemo(() => ({ kind, ids }), [kind, ids]);
  const [tab, setTab] = useState<(typeof TABS)[number][0]>('fields');
  const [added, setAdded] = useState<string[]>([]);
  const [fields, setFields] = useState<FieldEdit[]>([]);
  const [tools, setTools] = useState(UNUSED_TOOLS);
  const [cover, setCover] = useState<CoverEdit>();
  const [writeChoice, setWriteChoice] = useState<boolean>();
  const [isSaving, setSaving] = useState(false);

  const tool = tab === 'fields' || tab === 'cover' || tab === 'sound' ? undefined : tools[tab];
  const draft: Draft = { kind, ids, fields, tool, cover };
  const { data: form, error } = useLoad(
    () => editService.form(target, [...MAIN_FIELDS[kind], ...added]),
    [target, added],
  );
  const { data: preview } = useLoad(() => editService.preview(draft), [target, fields, tool, cover]);
  const write = !readOnlyReason.value && (writeChoice ?? form?.writes ?? true);
  const hasChanges = preview !== undefined && preview.count + preview.effects.length > 0;
  const canSave = hasChanges && preview.problems.length === 0 && !isSaving;

  async function submit(): Promise<void> {
    if (!canSave || !(await maySave(draft, write))) return;
    setSaving(true);
    // The dialog would hide the progress of a long write. After a short one that fails, it keeps what was typed.
    const ended = new AbortController();
    let hasMovedOn = false;
    const timer = setTimeout(() => {
      onClose();
      for (const type of ['keydown', 'pointerdown'])
        addEventListener(type, () => (hasMovedOn = true), { capture: true, signal: ended.signal });
    }, 600);
    try {
      const displaced = await save(draft, write);
      onClose();
      (hasMovedOn ? mentionMoves : offerMoves)(displaced);
    } finally {
      clearTimeout(timer);
      ended.abort();
      setSaving(false);
    }
  }

  async function leave(): Promise<void> {
    const question = {
      title: t('Discard your changes?'),
      message: t('They have not been saved.'),
      action: t('Discard'),
    };
    if (isSaving || (fields.length === 0 && !cover) || (await confirm(question))) onClose();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const inLine = event.target instanceof HTMLInputElement && event.target.type === 'text';
    if (event.key !== 'Enter' || event.defaultPrevented || event.isComposing) return;
    if (inLine || event.ctrlKey || event.metaKey) void attempt(submit);
  }

  const editField = (field: string, edit: FieldEdit | undefined): void =>
    setFields((edits) => [...edits.filter((other) => other.field !== field), ...(edit ? [edit] : [])]);

  const isOneTrack = kind === 'item' && ids.length === 1;
  const tabs = TABS.filter(([name]) => name !== 'sound' || isOneTrack).map(
    ([name, label]) => [name, t(label)] as const,
  );
  const chooseTab = (name: typeof tab): void =>
    name === 'sound' ? void attempt(async () => (await requireAccess('read')) && setTab(name)) : setTab(name);
  const actions = (
    <>
      <div class="grow edit-write" title={readOnlyReason.value}>
        <Checkbox
          label={t('Write tags to the files')}
          value={write}
          disabled={!!readOnlyReason.value}
          onChange={setWriteChoice}
        />
      </div>
      <Button onClick={onClose}>{t('Cancel')}</Button>
      <Button kind="primary" disabled={!canSave} onClick={submit}>
        {t('Save')}
      </Button>
    </>
  );
  return (
    <Dialog wide title={titleOf(target, form?.name)} onClose={() => void leave()} actions={actions}>
      <Segmented label={t('What to edit')} value={tab} options={tabs} onChange={chooseTab} />
      {error && <Notice tone="error">{translate(reasonOf(error))}</Notice>}
      {tab === 'sound' && <SoundDetails id={ids[0]!} />}
      <div class="edit-panes" hidden={tab === 'sound'}>
        <div class="edit-controls stack" onKeyDown={onKeyDown}>
          {!form && <Loading />}
          {form && (
            <div class="stack" hidden={tab !== 'fields'}>
              <FieldsPanel
                target={target}
                form={form}
                edits={fields}
                problems={preview?.problems ?? []}
                onChange={editField}
                added={added}
                onAdd={(field) => setAdded([...added, field])}
              />
            </div>
          )}
          {form && tool && (
            <ToolPanel
              tool={tool}
              fields={[...new Set([...form.names, ...added])]}
              onChange={(next) => setTools({ ...tools, [next.type]: next })}
            />
          )}
          {tab === 'cover' && <CoverPanel target={target} edit={cover} onChange={setCover} />}
        </div>
        <Changes preview={preview} />
      </div>
    </Dialog>
  );
}
