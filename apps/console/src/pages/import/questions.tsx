import { Button, Group, Radio, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Problem } from '../../api';
import { inConsoleWords } from '../../cures';
import { money } from '../../format';
import { placeOf } from '../../parts/loaded';
import { Card, Note } from '../../parts/page';

type Fault = Problem['faults'][number];
export type Answer = NonNullable<Fault['question']>['answers'][number];

function outcomeOf({ totals = [], firstRows }: Answer): string {
  const latest = totals.filter(({ valuation }) => valuation === totals.at(-1)!.valuation);
  const sums = latest.map(
    ({ claims, currency, losses }) =>
      `${claims} ${claims === 1 ? 'claim' : 'claims'}, losses ${currency} ${money(losses)}`,
  );
  if (sums.length === 0) return 'no total until the faults above are corrected';
  return sums.join('; ') + (firstRows ? `, in the first ${firstRows} rows` : '');
}

/** A refusal's questions as choices. None is chosen in advance, as a wrong one changes a bill. */
export function Questions({ faults, onAnswer }: { faults: Fault[]; onAnswer: (answers: Answer[]) => void }): ReactNode {
  const [chosen, setChosen] = useState<Record<number, Answer>>({});
  return (
    <Card title={faults.length === 1 ? 'A question about the file' : 'Questions about the files'}>
      {faults.map((fault, i) => {
        const { text, samples, answers } = fault.question!;
        return (
          <Radio.Group
            key={i}
            label={placeOf(fault) + inConsoleWords(text)}
            value={chosen[i]?.flags ?? null}
            onChange={(flags) => setChosen({ ...chosen, [i]: answers.find((answer) => answer.flags === flags)! })}
          >
            {samples.map(({ column, values }) => (
              <Note key={column}>
                {column} holds {values.join(' | ')}
              </Note>
            ))}
            <Stack gap={6} mt={6}>
              {answers.map((answer) => (
                <Radio
                  key={answer.flags}
                  value={answer.flags}
                  label={
                    <>
                      {answer.label}:{' '}
                      <Text span fw={600} size="sm">
                        {outcomeOf(answer)}
                      </Text>
                    </>
                  }
                />
              ))}
            </Stack>
          </Radio.Group>
        );
      })}
      <Group>
        <Button disabled={Object.keys(chosen).length === 0} onClick={() => onAnswer(Object.values(chosen))}>
          Read with these answers
        </Button>
        <Note>
          If no answer is right, correct the file.
          {faults.length > 1 && ' Each total takes the first answer to the other questions.'}
        </Note>
      </Group>
    </Card>
  );
}
