import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';

export const MEDIA = {
  csv: 'text/csv',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  pdf: 'application/pdf',
  zip: 'application/zip',
  journal: 'text/plain',
  jsonl: 'application/jsonl',
};

/** `name` is always our own text, never a user's. */
export async function sendFile(
  response: Response,
  name: string,
  ending: keyof typeof MEDIA,
  content: AsyncIterable<string | Buffer> | Iterable<string | Buffer>,
): Promise<void> {
  response.attachment(`${name}.${ending}`).type(MEDIA[ending]);
  await pipeline(content, response);
}
