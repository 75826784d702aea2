import { parentPort, workerData } from 'node:worker_threads';
import { sendSheet, type SheetTask } from './sheet-thread.js';

await sendSheet(workerData as SheetTask, parentPort!);
