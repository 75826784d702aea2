import { z } from 'zod';
import { groupBy } from '#core';
import type { View } from '#platform/event-store';

/** SQL for the messages `m`, each with its last step `s` as of a position. The mail library keeps these tables. */
export function messagesBy(position: string): string {
  return `messages m JOIN LATERAL (
    SELECT * FROM message_steps WHERE message = m.number AND position <= ${position} ORDER BY position DESC LIMIT 1) s ON true`;
}

/** SQL that tells whether the document `i` has been sent, as of a position. */
export function isSentBy(position: string): string {
  return `EXISTS (SELECT FROM ${messagesBy(position)} JOIN message_documents d ON d.message = m.number
                  WHERE d.document = i.number AND m.kind = 'documents' AND s.status = 'sent')`;
}

export const sendingSchema = z.object({
  sentAt: z.string().optional().describe('When it was first sent. Absent until then'),
  sentTo: z.array(z.string()).optional().describe('Every address that it went to. Empty if it was sent by other means'),
  remindedAt: z.string().optional().describe('When a reminder last chased it'),
});
type Sending = z.output<typeof sendingSchema>;

export async function withSendings<Document extends { number: number }>(
  { sql, position }: View,
  documents: Document[],
): Promise<(Document & Sending)[]> {
  const rows = await sql.rows<{ document: number; kind: string; at: string; to: string[] }>(
    `SELECT d.document, m.kind, e.recorded_at AS at, e.data::json -> 'to' AS to
     FROM ${messagesBy('$1')} JOIN message_documents d ON d.message = m.number JOIN events e ON e.position = s.position
     WHERE d.document = ANY($2) AND s.status = 'sent' ORDER BY s.position`,
    [position, documents.map(({ number }) => number)],
  );
  const byDocument = groupBy(rows, ({ document }) => document);
  return documents.map((document) => {
    const all = byDocument.get(document.number);
    if (!all) return document;
    const sent = all.filter(({ kind }) => kind === 'documents');
    const sentTo = sent.length > 0 ? [...new Set(sent.flatMap(({ to }) => to))] : undefined;
    return {
      ...document,
      sentAt: sent[0]?.at,
      sentTo,
      remindedAt: all.findLast(({ kind }) => kind === 'reminder')?.at,
    };
  });
}
