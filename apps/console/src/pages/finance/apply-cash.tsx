import type { ReactNode } from 'react';
import { type Answer, answerOf, api, type Body, type Item } from '../../api';
import { ROLE_OF } from '../../declared';
import { money, sumOf } from '../../format';
import { Action, REASON } from '../../parts/action';
import { Allocation } from '../../parts/answers';
import type { Field, Values } from '../../parts/fields';
import type { Once } from '../../parts/form';
import { CashOutcome } from '../../parts/outcomes';

type OpenItem = Item<'listOpenItems'>;
type Entry = Body<'recordCash'>;

export const nameOf = ({ number, oldNumber, prefix = '' }: OpenItem): string =>
  oldNumber ? `old no. ${oldNumber}` : `no. ${prefix}${number}`;

const unsigned = (amount: string): string => amount.replace('-', '');

function typeFor(net: string): Entry['type'] {
  if (!/[1-9]/.test(net)) return 'offset';
  return net.startsWith('-') ? 'refund' : 'payment';
}

/** One entry for the ticked documents. It starts as their net, which is what a payer who nets them remits. */
export function ApplyCash({ to }: { to: OpenItem[] }): ReactNode {
  const items = to.toSorted((a, b) => a.due!.localeCompare(b.due!) || a.number! - b.number!);
  const isOne = new Set(items.map(({ payer, currency }) => `${currency} ${payer}`)).size === 1;
  if (!isOne) return 'Cash goes to one payer, in one currency.';
  const net = sumOf(items.map(({ balance }) => balance));
  const type = typeFor(net);
  const fields: Field[] = [
    {
      name: 'amount',
      label: `Amount, in ${items[0]!.currency}`,
      initial: type === 'offset' ? undefined : money(unsigned(net)),
    },
    { name: 'type', options: ['payment', 'refund', 'offset', 'write-off'], initial: type },
    { name: 'date', label: 'Date, if not today', type: 'date' },
    { name: 'reference', label: "The bank's reference" },
    ...items.map((item) => ({
      name: `part${item.number}`,
      label: `For ${nameOf(item)}, if not all of its ${money(item.balance)}`,
      group: 'An amount of its own for a document',
    })),
    { ...REASON, required: false },
  ];
  const record = (
    values: Values,
    params: { header?: Once; query?: { dryRun: boolean } },
  ): Promise<Answer<'recordCash'>> => {
    // A number of ours may be an old one too, so each says which it is.
    const documents = items.map(({ number }) => {
      const part = values[`part${number}`];
      return `${number! > 0 ? 'new:' : ''}${number}${part ? `=${unsigned(part.replace('−', ''))}` : ''}`;
    });
    const { amount, date, reference, reason } = values;
    const body = { type: values.type as Entry['type'], documents, amount, date, reference, reason };
    return answerOf(api.POST('/v1/payments', { params, body }));
  };
  return (
    <Action
      label="Apply cash"
      primary
      role={ROLE_OF.recordCash}
      about={`For ${items[0]!.payer}. The ticked documents come to ${money(net)} ${items[0]!.currency}. The oldest is settled first.`}
      fields={fields}
      preview={async (values) => <Allocation of={await record(values, { query: { dryRun: true } })} />}
      submit={(values, header) => record(values, { header })}
      show={(result) => <CashOutcome of={result} />}
    />
  );
}
