import { render, type ComponentChildren, type VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { t } from '../state/language.js';
import { Button } from './button.js';
import { Toasts } from './toasts.js';
import { useId } from './use-id.js';

export interface DialogProps {
  title: string;
  onClose: () => void;
  /** The buttons at its foot, the main one last. */
  actions?: ComponentChildren;
  wide?: boolean;
  children: ComponentChildren;
}

/** Modal for as long as it is rendered. */
export function Dialog({ title, onClose, actions, wide, children }: DialogProps): VNode {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  const cancel = (event: Event): void => {
    if (event.target !== element.current) return; // a file input's own `cancel` bubbles
    event.preventDefault();
    onClose();
  };
  return (
    <dialog ref={element} class={wide ? 'dialog wide' : 'dialog'} aria-labelledby={titleId} onCancel={cancel}>
      <h2 id={titleId}>{title}</h2>
      <div class="dialog-body stack">{children}</div>
      {actions && <div class="dialog-actions">{actions}</div>}
      <Button kind="quiet" icon="close" label={t('Close')} onClick={onClose} />
      <Toasts />
    </dialog>
  );
}

export interface Question {
  title: string;
  message: ComponentChildren;
  /** The text of the button that agrees. */
  action: string;
  danger?: boolean;
}

/** Shows a dialog until it answers. */
export function ask<Answer>(dialog: (answer: (answer: Answer) => void) => VNode): Promise<Answer> {
  const holder = document.body.appendChild(document.createElement('div'));
  return new Promise((resolve) => {
    const answer = (given: Answer): void => {
      render(null, holder);
      holder.remove();
      resolve(given);
    };
    render(dialog(answer), holder);
  });
}

export function confirm({ title, message, action, danger }: Question): Promise<boolean> {
  return ask((answer) => {
    const actions = (
      <>
        <Button onClick={() => answer(false)}>{t('Cancel')}</Button>
        <Button kind={danger ? 'danger' : 'primary'} onClick={() => answer(true)}>
          {action}
        </Button>
      </>
    );
    return (
      <Dialog title={title} onClose={() => answer(false)} actions={actions}>
        <div>{message}</div>
      </Dialog>
    );
  });
}
