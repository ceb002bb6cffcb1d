import type { ComponentChildren, VNode } from 'preact';

export interface ScreenProps {
  title: string;
  /** A count or a short line beside the title. */
  summary?: ComponentChildren;
  actions?: ComponentChildren;
  /** The body is a column that fills the window and does not scroll: for a screen with a list of its own. */
  fill?: boolean;
  children: ComponentChildren;
}

export function Screen({ title, summary, actions, fill, children }: ScreenProps): VNode {
  return (
    <div class="screen">
      <header class="screen-header">
        <h1>{title}</h1>
        <div class="muted grow" role="status">
          {summary}
        </div>
        {actions && <div class="row">{actions}</div>}
      </header>
      <div class={fill ? 'screen-body fill' : 'screen-body'} tabIndex={fill ? undefined : 0}>
        {children}
      </div>
    </div>
  );
}
