import { Button, Group, Loader, NativeSelect, Stack } from '@mantine/core';
import { keepPreviousData } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { useAddress } from '../../address';
import { useQuery } from '../../api';
import { titleOf } from '../../format';
import { faultsOf, type Field, type Values, valuesOf } from '../../parts/fields';
import { Trouble } from '../../parts/loaded';
import { Card, Page } from '../../parts/page';
import { useMay } from '../../session';
import { FieldGrid } from '../terms/field-grid';
import { Priced } from './priced';
import { MODEL, PRICED_KINDS, pricedTerms, requestOf, START, START_MODEL } from './request';

/** The plan on the screen, and then those that are kept beside it. */
function plansIn(text: string | undefined, kind: string): [Values, ...Values[]] {
  const read = (part: string): Values => Object.fromEntries(new URLSearchParams(part));
  return text ? (text.split('|').map(read) as [Values]) : [{ ...START_MODEL, ...START[kind] }];
}

const textOf = (plans: Values[]): string =>
  plans
    .map((plan) => new URLSearchParams(Object.entries(plan).flatMap(([name, value]) => (value ? [[name, value]] : []))))
    .join('|');

export default function Pricing(): ReactNode {
  const [address, setAddress] = useAddress();
  const navigate = useNavigate();
  const mayRecord = useMay('analyst');
  const kind = PRICED_KINDS.find((each) => each === address.kind) ?? 'retro';
  const [values, ...kept] = plansIn(address.plans, kind);
  const body = { ...requestOf(kind, values, kept), knownAt: address.knownAt };
  const price = useQuery('post', '/v1/price', { body }, { placeholderData: keepPreviousData, staleTime: Infinity });
  const [edited, setEdited] = useState(false);
  // What is kept or recorded must be what the form shows.
  const current = !edited && price.data && !price.isFetching;
  const terms = pricedTerms(kind);
  const { at, rest } = faultsOf(price.error, [...MODEL, ...terms.map(({ name }) => ({ name: `contract.${name}` }))]);
  const errors = Object.fromEntries(Object.entries(at).map(([name, error]) => [name.replace('contract.', ''), error]));
  const withValues = (fields: Field[]): Field[] => fields.map((field) => ({ ...field, initial: values[field.name] }));
  const kinds = PRICED_KINDS.map((value) => ({ value, label: titleOf(value) }));
  return (
    <Page
      title="Pricing"
      actions={
        <NativeSelect
          aria-label="Kind"
          data={kinds}
          value={kind}
          onChange={(event) => setAddress({ kind: event.currentTarget.value, plans: undefined })}
        />
      }
    >
      <form
        key={kind + textOf([values])}
        onChange={() => setEdited(true)}
        onSubmit={(event) => {
          event.preventDefault();
          setEdited(false);
          setAddress({ plans: textOf([valuesOf(event.currentTarget), ...kept]) });
        }}
      >
        <Stack gap="sm">
          <Card title="Losses and expenses">
            <FieldGrid fields={withValues(MODEL)} errors={errors} />
          </Card>
          <Card title="Terms">
            <FieldGrid fields={withValues(terms)} errors={errors} />
            <Group gap="xs">
              <Button type="submit">Balance the plan</Button>
              <Button
                variant="default"
                disabled={!current || kept.length >= 4}
                onClick={() => setAddress({ plans: textOf([values, ...kept, values]) })}
              >
                Keep to compare
              </Button>
              {kept.length > 0 && (
                <Button variant="default" onClick={() => setAddress({ plans: textOf([values]) })}>
                  Drop those kept
                </Button>
              )}
              {mayRecord && (
                <Button
                  variant="default"
                  disabled={!current}
                  onClick={() => void navigate('/new-contract', { state: price.data!.contract })}
                >
                  Record as a contract
                </Button>
              )}
              {price.isFetching && <Loader size="xs" role="status" aria-label="Pricing" />}
            </Group>
          </Card>
        </Stack>
      </form>
      <Trouble error={rest} />
      {price.data && (
        <div style={{ opacity: edited || price.isPlaceholderData ? 0.4 : 1 }}>
          <Priced
            price={price.data}
            kept={kept.map((other) =>
              terms
                .filter(({ name }) => other[name] !== values[name])
                .map(({ name }) => `${titleOf(name)} ${other[name] ?? 'none'}`),
            )}
          />
        </div>
      )}
    </Page>
  );
}
