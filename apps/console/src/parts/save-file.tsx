import type { ReactNode } from 'react';
import { searchOf, useKnownAt } from '../address';
import { itemsIn } from '../offer';
import { Action } from './action';
import type { Field } from './fields';

type Search = Parameters<typeof searchOf>[0];

/** A link would save the server's refusal as the file, so this fetches it first. */
async function save(to: string, search: Search): Promise<void> {
  const response = await fetch(`${to}?${searchOf(search).toString()}`);
  if (!response.ok) throw Object.assign(new Error(), await response.json());
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await response.blob());
  link.download = /filename="?([^";]+)/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? 'download';
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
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
      submit={({ numbers, ...values }) =>
        save(to, { knownAt, ...search, ...values, ...(numbers && { numbers: itemsIn(numbers) }) })
      }
    />
  );
}

export function EvidencePack(): ReactNode {
  return (
    <SaveFile
      label="Evidence pack"
      about="One zip with the PDFs, workbooks, terms, approvals, source rows and events. Name the documents, or draw a sample."
      to="/v1/evidence"
      fields={[
        { name: 'numbers', label: 'Documents', hint: 'Such as 12; 15' },
        { name: 'sample', label: 'Size of the sample' },
        { name: 'seed', hint: 'The same seed draws the same sample' },
        { name: 'from', label: 'Issued from', type: 'date' },
        { name: 'to', label: 'Issued to', type: 'date' },
      ]}
    />
  );
}
