import { Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { answerOf, api, type Item, problemOf, refusal } from '../../api';
import { inConsoleWords } from '../../cures';
import { ROLE_OF } from '../../declared';
import { billOf, money, plural, sumsOf, titleOf } from '../../format';
import { Action, REASON } from '../../parts/action';
import type { FormProps } from '../../parts/form';
import { ToContract } from '../../parts/links';
import { type Warning, Warnings } from '../../parts/outcomes';
import { Rows } from '../../parts/rows';

type Adjustment = Item<'listAdjustments'>;
type Step = 'approve' | 'reject';

interface Outcome {
  decided: number;
  documents: number;
  failed: (Adjustment & { why: string })[];
  warnings: Map<string, Warning>;
}

/** Each is a request and an event of its own, of the revision that was selected. One that fails stops no other. */
function decideEach(step: Step, adjustments: Adjustment[]): FormProps<Outcome>['submit'] {
  return async ({ reason = '' }, header, report) => {
    if (reason.trim() === '') throw refusal('reason: It is empty. Say why.');
    const outcome: Outcome = { decided: 0, documents: 0, failed: [], warnings: new Map() };
    for (const [done, adjustment] of adjustments.entries()) {
      report({ done, total: adjustments.length });
      const { contract, number, revision, position } = adjustment;
      const params = { path: { contract }, header: { 'Idempotency-Key': `${header['Idempotency-Key']}-${position}` } };
      try {
        const { documents, warnings } = await answerOf(
          api.POST(`/v1/contracts/{contract}/${step}`, { params, body: { number, revision, reason } }),
        );
        outcome.decided += 1;
        outcome.documents += documents.length;
        for (const warning of warnings) outcome.warnings.set(warning.code, warning);
      } catch (error) {
        const { detail, faults } = problemOf(error);
        outcome.failed.push({ ...adjustment, why: faults[0]?.message ?? detail });
      }
    }
    return outcome;
  };
}

function Decided({ step, of: { decided, documents, failed, warnings } }: { step: Step; of: Outcome }): ReactNode {
  return (
    <Stack gap="xs">
      <Text size="sm" role="status">
        {step === 'approve' ? `Approved: ${decided}. Documents issued: ${documents}.` : `Rejected: ${decided}.`}
        {failed.length > 0 && <b> Failed: {failed.length}.</b>}
      </Text>
      {failed.length > 0 && (
        <Rows
          rows={failed}
          first={10}
          columns={{
            Contract: ({ contract }) => <ToContract id={contract} />,
            'Bill!': billOf,
            Amount$: ({ amount, currency }) => `${money(amount)} ${currency}`,
            'Why it failed': ({ why }) => inConsoleWords(why),
          }}
        />
      )}
      <Warnings of={[...warnings.values()]} />
    </Stack>
  );
}

/** Bills and returns are told apart, as a small net can hide large ones of both. */
export function bothWays(rows: readonly { amount: string; currency: string }[]): string {
  const returns = rows.filter(({ amount }) => amount.startsWith('-'));
  const bills = rows.filter(({ amount }) => !amount.startsWith('-'));
  const parts = [
    bills.length > 0 && `${sumsOf(bills)} to bill`,
    returns.length > 0 && `${sumsOf(returns).replaceAll('−', '')} to return`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function DecideMany({ on }: { on: Adjustment[] }): ReactNode {
  return (['reject', 'approve'] as const).map((step) => (
    <Action
      key={step}
      label={`${titleOf(step)} these`}
      role={ROLE_OF[step]}
      primary={step === 'approve'}
      about={`${plural(on.length, 'adjustment')}: ${bothWays(on)}. The reason is recorded with each.`}
      fields={[REASON]}
      submit={decideEach(step, on)}
      show={(outcome) => <Decided step={step} of={outcome} />}
    />
  ));
}
