import { serveTasks } from '../../jobs/thread.js';
import { CORE_TASKS } from '../core-tasks.js';

const serve = serveTasks((reply, transfer) => postMessage(reply, { transfer }), CORE_TASKS);
addEventListener('message', ({ data }) => void serve(data));
// A browser tells the parent of neither of these, and the task would be waited for for ever.
addEventListener('unhandledrejection', ({ reason }) => reportError(reason));
addEventListener('messageerror', () => reportError(new Error('The input could not be read.')));
