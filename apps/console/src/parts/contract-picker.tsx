import { MultiSelect, type MultiSelectProps } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { type Query, useQuery } from '../api';

const OFFERED = 20;

type Props = MultiSelectProps & { value: string[]; kind?: Query<'listContracts'>['kind'] };

/** Picks from the recorded contracts, which it finds by id or counterparty. */
export function ContractPicker({ kind, ...props }: Props): ReactNode {
  const [typed, setTyped] = useState('');
  const [search] = useDebouncedValue(typed.trim(), 200);
  const query = { search: search || undefined, kind, limit: OFFERED };
  const found =
    useQuery('get', '/v1/contracts', { params: { query } }, { placeholderData: keepPreviousData }).data?.items ?? [];
  const counterparties = new Map(found.map(({ id, counterparty }) => [id, counterparty]));
  return (
    <MultiSelect
      searchable
      data={[...new Set([...counterparties.keys(), ...props.value])]}
      searchValue={typed}
      onSearchChange={setTyped}
      // The server has done the finding.
      filter={({ options }) => options}
      hidePickedOptions
      renderOption={({ option }) => `${option.value}, ${counterparties.get(option.value) ?? ''}`}
      nothingFoundMessage="No contract has that in its id or its counterparty."
      {...props}
    />
  );
}

/** For a plain form, which gets the ids on one line each. */
export function ContractsField({
  hint,
  ...props
}: {
  name: string;
  label: string;
  error?: string;
  hint?: string;
}): ReactNode {
  const [value, onChange] = useState<string[]>([]);
  return <ContractPicker {...props} {...{ value, onChange }} placeholder={hint} hiddenInputValuesDivider={'\n'} />;
}
