import type { ReactNode } from 'react';
import { searchOf, useKnownAt } from '../address';
import { plural } from '../format';
import { itemsIn } from '../offer';
import { Action } from './action';
import type { Field } from './fields';

type Search = Parameters<typeof searchOf>[0];

export function saveBlob(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The mark at its start tells a spreadsheet that the text is UTF-8. */
export function saveCsv(name: string, csv: string): void {
  saveBlob(name, new Blob(['\uFEFF', csv], { type: 'text/csv' }));
}

/** A link would save the server's refusal as the file, so this fetches it first. `onPdfs` counts those of a zip as they come. */
async function save(asking: Promise<Response>, onPdfs?: (count: number) => void): Promise<void> {
  const response = await asking;
  if (!response.ok) throw Object.assign(new Error(), await response.json());
  const names = new TextDecoder('latin1');
  let pdfs = 0;
  const counting = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, next) {
      // A zip leaves the names of its files as they are.
      onPdfs?.((pdfs += names.decode(piece).split('.pdf').length - 1));
      next.enqueue(piece);
    },
  });
  const name = /filename="?([^";]+)/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? 'download';
  saveBlob(name, await new Response(response.body!.pipeThrough(counting)).blob());
}

interface Props {
  label: string;
  about: string;
  to: string;
  search?: Search;
  fields?: Field[];
}

/** A button whose form ends in a file. */
export function SaveFile({ to, search, ...form }: Props): ReactNode {
  const knownAt = useKnownAt();
  return (
    <Action
      always
      {...form}
      submit={({ numbers, ...values }) => {
        const query = searchOf({ knownAt, ...search, ...values, ...(numbers && { numbers: itemsIn(numbers) }) });
        return save(fetch(`${to}?${query.toString()}`));
      }}
    />
  );
}

/** One zip for some documents, with its progress. */
function SaveZip({ to, body, total, ...form }: Omit<Props, 'search'> & { body: object; total: number }): ReactNode {
  return (
    <Action
      always
      {...form}
      submit={(_, __, report) => {
        report({ done: 0, total });
        const asking = fetch(to, { method: 'POST', body: JSON.stringify(body) });
        return save(asking, (count) => report({ done: Math.min(count, total), total }));
      }}
    />
  );
}

export function SaveDocuments({ numbers }: { numbers: number[] }): ReactNode {
  const total = numbers.length;
  return (
    <>
      <SaveZip
        label="Download"
        about={`The PDFs of ${plural(total, 'document')} as one zip, named after the payer and the contract.`}
        to="/v1/invoices/archive"
        body={{ numbers }}
        total={total}
      />
      <SaveZip
        label="Make an evidence pack"
        about={`One zip with the PDFs, workbooks, terms, approvals, source rows and events of ${plural(total, 'document')}.`}
        to="/v1/evidence"
        body={{ numbers, knownAt: useKnownAt() }}
        total={total}
      />
    </>
  );
}

export function EvidencePack(): ReactNode {
  return (
    <SaveFile
      label="Evidence pack"
      about="One zip with the PDFs, workbooks, terms, approvals, source rows and events. Draw a sample, or name the documents."
      to="/v1/evidence"
      fields={[
        { name: 'sample', label: 'Size of the sample' },
        { name: 'seed', hint: 'The same seed draws the same sample' },
        { name: 'from', label: 'Issued from', type: 'date' },
        { name: 'to', label: 'Issued to', type: 'date' },
        { name: 'numbers', label: 'Documents', hint: 'Such as 12; 15' },
      ]}
    />
  );
}
