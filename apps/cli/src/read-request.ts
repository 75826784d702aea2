import { Findings, Refusal } from '#core';
import { inspectFile, readJsonRecords, type Source } from '#platform/tables';

/** The objects in a JSON file: one, or a list. */
export async function readRequests(source: Source): Promise<Record<string, unknown>[]> {
  const findings = new Findings('unreadable-file');
  const records = await inspectFile(source)
    .then((file) => readJsonRecords(file, {}))
    .catch((error: unknown) => findings.absorb(error, source.name));
  findings.refuseIfFaulty();
  const values = records?.map(({ value }) => value) ?? [];
  if (values.length > 0 && values.every((value) => value && typeof value === 'object' && !Array.isArray(value))) {
    return values as Record<string, unknown>[];
  }
  throw new Refusal(
    'unreadable-file',
    `${source.name}: It is not a JSON object. Write the request as {"name": value, ...}.`,
  );
}

export async function readRequest(source: Source): Promise<Record<string, unknown>> {
  const [request, another] = await readRequests(source);
  if (another) throw new Refusal('invalid-input', `${source.name}: It holds more than one request. Give one.`);
  return request!;
}
