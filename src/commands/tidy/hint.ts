import { msg } from '../../i18n/message.js';
import { findProposals } from '../../operations/tidy/find.js';
import { counted } from '../../util/amounts.js';
import type { CommandCall } from '../types.js';

/** The kinds that mean a mess, and that open no file. */
const MESS = ['encoding', 'junk', 'placeholders', 'gaps', 'names', 'spelling'];

export async function pointToTidy({ session, console }: CommandCall): Promise<void> {
  const review = await console.progress(msg('finding-proposals', 'Looking for what to tidy'), async (watch) =>
    findProposals(session, { ...watch, only: MESS }),
  );
  const { tracks } = review.counts({ sure: true });
  if (tracks > 0)
    console.print(`The tags of ${counted(tracks, 'track')} can be mended. "tidy" shows how, and asks first.`);
}
