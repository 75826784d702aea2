import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiQuery } from '@nestjs/swagger';
import busboy from 'busboy';
import type { Author } from '#platform/event-store';
import { MAX_FILES } from '#book/intake';
import { line, messageOf, parseInput, Refusal } from '#core';
import { LIMITS, mebibytes, type Source } from '#platform/tables';
import { authorOf, type SignedRequest } from './route.js';

export interface Upload extends Source {
  /** The form field that it came in. */
  field: string;
  sha256: string;
  bytes: number;
}

export function TakesFiles(...fields: string[]): MethodDecorator {
  const files = { type: 'array' as const, items: { type: 'string' as const, format: 'binary' } };
  return applyDecorators(
    ApiConsumes('multipart/form-data'),
    ApiBody({
      description: 'Files as a form. One file may instead be the whole body',
      schema: { type: 'object', properties: Object.fromEntries(fields.map((field) => [field, files])) },
    }),
    ApiQuery({
      name: 'fileName',
      required: false,
      type: String,
      description: 'The name of a file that is sent as the whole body',
    }),
  );
}

const tooLarge = (): Refusal =>
  new Refusal('too-large', `A request holds at most ${mebibytes(LIMITS.fileBytes)} in ${MAX_FILES} files. Split it.`);

/** Keeps a request's files on disk while `use` reads them, so that the CLI's reader serves the API too. */
export async function withUploads<T>(
  request: SignedRequest,
  use: (files: Upload[], author: Author) => Promise<T>,
): Promise<T> {
  if (Number(request.get('Content-Length')) > LIMITS.fileBytes) throw tooLarge();
  const name = parseInput(line(300).default('upload'), request.query.fileName);
  const folder = await mkdtemp(join(tmpdir(), 'retro-upload-'));
  let count = 0;
  let bytes = 0;
  const save = async (stream: Readable, field: string, name: string): Promise<Upload> => {
    const path = join(folder, String(count++));
    const hash = createHash('sha256');
    async function* counted(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) {
        bytes += chunk.length;
        if (bytes > LIMITS.fileBytes) throw tooLarge();
        hash.update(chunk);
        yield chunk;
      }
    }
    const file = createWriteStream(path);
    await pipeline(stream, counted, file);
    return { field, name, path, sha256: hash.digest('hex'), bytes: file.bytesWritten };
  };
  try {
    const files = request.is('multipart') ? await readForm(request, save) : [await save(request, 'files', name)];
    if (files.length === 0) throw new Refusal('invalid-input', 'The form holds no file. Attach one.');
    const hashes = files.map(({ sha256 }) => sha256);
    return await use(files, authorOf(request, { dryRun: request.query.dryRun }, hashes));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function readForm(
  request: SignedRequest,
  save: (stream: Readable, field: string, name: string) => Promise<Upload>,
): Promise<Upload[]> {
  const saving: Promise<Upload>[] = [];
  try {
    await new Promise((resolve, reject) => {
      const form = busboy({ headers: request.headers, defParamCharset: 'utf8', limits: { files: MAX_FILES } });
      form.on('file', (field, stream, { filename }) => {
        const saved = save(stream, field, (filename || field).slice(0, 300));
        saving.push(saved);
        saved.catch(reject);
      });
      // A flag in the form would be silently ignored.
      form.on('field', (field) =>
        reject(
          new Refusal('invalid-input', `The form may hold only files. Put ${field.slice(0, 80)} in the query string.`),
        ),
      );
      form
        .on('filesLimit', () => reject(tooLarge()))
        .on('error', reject)
        .on('close', resolve);
      request.on('error', (error) => form.destroy(error)).pipe(form);
    });
  } catch (error) {
    throw error instanceof Refusal
      ? error
      : new Refusal('invalid-input', `The form cannot be read: ${messageOf(error)}. Send it again.`);
  }
  return Promise.all(saving);
}
