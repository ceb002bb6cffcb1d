import type { VNode } from 'preact';
import { Screen } from '../shared/screen.js';
import { ErrorState, Loading } from '../shared/states.js';
import './import.css';
import { t } from '../state/language.js';
import { Review } from './review.js';
import { importService, useImport } from './service.js';
import { Start } from './start.js';

export default function ImportScreen(): VNode {
  const { data: state, error, reload } = useImport(() => importService.state(), []);
  if (state?.run) return <Review state={state} run={state.run} />;
  return (
    <Screen title={t('Import')}>
      {state ? <Start state={state} /> : error ? <ErrorState error={error} onRetry={reload} /> : <Loading />}
    </Screen>
  );
}
