import { parentPort } from 'node:worker_threads';
import { serveTasks } from '../../jobs/thread.js';
import { CORE_TASKS } from '../core-tasks.js';

const port = parentPort!;
port.on(
  'message',
  serveTasks(
    (reply, transfer) => port.postMessage(reply, transfer as ArrayBuffer[]),
    CORE_TASKS,
    (program) => port.postMessage({ program }),
  ),
);
