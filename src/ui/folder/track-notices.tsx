import './track-notices.css';
import type { VNode } from 'preact';
import { TidyLead } from '../tidy/lead.js';
import { LeftOutNotice } from './left-out-notice.js';

/** What a scan has to tell. The two share a line, so that the tracks keep their room and their place. */
export function TrackNotices(): VNode {
  return (
    <div class="track-notices">
      <TidyLead />
      <LeftOutNotice />
    </div>
  );
}
