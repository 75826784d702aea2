import { Combobox, Text, TextInput, useCombobox } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useQueries } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { contractPath, payerPath, searchOf, useKnownAt } from '../address';
import { answerOf, api, type Item, problemOf } from '../api';
import { titleOf } from '../format';

type Hit = Item<'search'>;

const KINDS = ['document', 'contract', 'payer', 'claim'] as const;

function addressOf({ kind, name, contract, payer, number, valuation }: Hit, knownAt?: string): string {
  const at = (path: string, search = {}): string => `${path}?${searchOf({ knownAt, ...search }).toString()}`;
  if (kind === 'claim') return at(`${contractPath(contract!)}/claims`, { valuation, 'claim.has': name });
  if (kind === 'contract') return at(contractPath(name));
  return at(number ? `/finance/invoices/${number}` : payerPath(payer!));
}

/** Each kind is asked for alone, so that the slow search of claims holds up no other. */
export function Search(): ReactNode {
  const [typed, setTyped] = useState('');
  const [text] = useDebouncedValue(typed.trim(), 250);
  const knownAt = useKnownAt();
  const navigate = useNavigate();
  const combobox = useCombobox();
  const queries = useQueries({
    queries: KINDS.map((kind) => ({
      queryKey: ['search', kind, text, knownAt],
      queryFn: () => answerOf(api.GET('/v1/search', { params: { query: { text, kind, knownAt } } })),
      enabled: text !== '',
    })),
  });
  const isCurrent = text === typed.trim();
  const hits = isCurrent ? queries.flatMap(({ data }) => data?.items ?? []) : [];
  const error = queries.find((query) => query.error)?.error;
  const isWaiting = !isCurrent || queries.some(({ isFetching }) => isFetching);
  const go = (hit: Hit | undefined): void => {
    if (!hit) return;
    setTyped('');
    combobox.closeDropdown();
    void navigate(addressOf(hit, knownAt));
  };
  const nothing = error ? problemOf(error).detail : 'Nothing is found.';
  return (
    <Combobox
      store={combobox}
      width={520}
      position="bottom-start"
      size="xs"
      onOptionSubmit={(place) => go(hits[Number(place)])}
    >
      <Combobox.Target withExpandedAttribute>
        <TextInput
          w={360}
          aria-label="Search"
          placeholder="Find a contract, payer, claim or document"
          maxLength={200}
          value={typed}
          onChange={({ target }) => {
            setTyped(target.value);
            combobox.resetSelectedOption();
            if (target.value.trim()) combobox.openDropdown();
            else combobox.closeDropdown();
          }}
          onKeyDown={({ key }) => key === 'Enter' && combobox.getSelectedOptionIndex() < 0 && go(hits[0])}
          onBlur={() => combobox.closeDropdown()}
        />
      </Combobox.Target>
      <Combobox.Dropdown>
        <Combobox.Options aria-label="What was found" mah="70vh" style={{ overflowY: 'auto' }}>
          {hits.map((hit, i) => (
            <Combobox.Option key={i} value={String(i)}>
              {titleOf(hit.kind)} <b>{hit.name}</b>{' '}
              <Text span size="sm" ml={6}>
                {hit.about}
              </Text>
            </Combobox.Option>
          ))}
        </Combobox.Options>
        {(isWaiting || hits.length === 0) && (
          <Combobox.Empty role="status">{isWaiting ? 'Looking…' : nothing}</Combobox.Empty>
        )}
      </Combobox.Dropdown>
    </Combobox>
  );
}
