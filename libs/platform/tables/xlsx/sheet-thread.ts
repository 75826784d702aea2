import { on } from 'node:events';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { type MessagePort, Worker } from 'node:worker_threads';
import { type Day, type Fault, Refusal } from '#core';
import type { Cell, Rows } from '../grid.js';
import { PackedRows, type Packing } from '../packed-rows.js';
import { CellMaker, type NumberStyle } from './cells.js';
import { readSheet } from './read-sheet.js';
import { SharedTexts } from './shared-texts.js';
import type { SheetSurvey } from './survey-sheet.js';
import { WorkbookParts } from './workbook-parts.js';

/** So many batches may wait, which bounds the memory. */
const AHEAD = 64;

/** All that another thread needs to read a sheet. */
export interface SheetTask {
  file: string;
  sheet: string;
  texts: Pick<SharedTexts, 'bytes' | 'starts' | 'count'>;
  styles: readonly NumberStyle[];
  epoch: Day;
  survey: SheetSurvey;
}

type Message =
  | { first: number; packing: Packing }
  | { first: number; rows: Cell[][] }
  | { refusal: [code: string, message: string, faults: readonly Fault[]] }
  | 'end';

/** Reads a sheet on another thread, so that this one can work on its rows meanwhile. */
export async function* readOnThread(task: SheetTask): AsyncGenerator<Rows> {
  // A thread runs the built code, even where this file is run from its source.
  const root = dirname(createRequire(import.meta.url).resolve('#package'));
  const worker = new Worker(join(root, 'dist/libs/platform/tables/xlsx/sheet-worker.js'), {
    workerData: task,
    execArgv: [],
  });
  try {
    for await (const [message] of on(worker, 'message') as AsyncIterable<[Message]>) {
      if (message === 'end') return;
      if ('refusal' in message) throw new Refusal(...message.refusal);
      worker.postMessage('taken');
      yield 'rows' in message ? message : new PackedRows(message.first, message.packing);
    }
  } finally {
    await worker.terminate();
  }
}

/** The other thread's part. */
export async function sendSheet(task: SheetTask, port: MessagePort): Promise<void> {
  const { bytes, starts, count } = task.texts;
  const texts = Object.assign(new SharedTexts(), {
    bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
    starts,
    count,
  });
  const send = (message: Message, ...moved: ArrayBuffer[]): void => port.postMessage(message, moved);
  const taken = on(port, 'message');
  let sent = 0;
  try {
    const book = { parts: await WorkbookParts.open(task.file), maker: new CellMaker(texts, task.styles, task.epoch) };
    for await (const batch of readSheet(book, task.sheet, task.survey)) {
      if (++sent > AHEAD) await taken.next();
      if (!(batch instanceof PackedRows)) send(batch);
      else {
        const { first, packing } = batch;
        send({ first, packing }, packing.codes.buffer as ArrayBuffer, packing.bounds.buffer as ArrayBuffer);
      }
    }
    send('end');
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    send({ refusal: [error.code, error.message, error.faults] });
  }
}
