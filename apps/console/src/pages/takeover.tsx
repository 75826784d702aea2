import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Navigate, useParams } from 'react-router';
import { ROLE_OF } from '../declared';
import { ButtonTo } from '../parts/links';
import { Offers } from '../parts/offers';
import { Note, Page } from '../parts/page';
import { useMay } from '../session';
import { ContractList } from './contracts';
import { OpenItemList } from './finance/open-items';
import { Importer, IMPORTS } from './import/importer';
import { PayerList } from './payers/payers';
import { Reconciled } from './reconciliation';
import { SettingGroups } from './settings';

interface Step {
  label: string;
  advice: string;
  /** The word of its import. */
  imports?: string;
  /** What is recorded so far, each with its way back. */
  recorded: ReactNode;
}

const STEPS: Record<string, Step> = {
  settings: {
    label: 'Who you are',
    advice:
      'Give the name that documents print, and the first document number, so that ours go on from the old ones. Nothing on this path bills anything.',
    recorded: <SettingGroups />,
  },
  contracts: {
    label: 'Contracts',
    advice:
      'Give each contract its true terms, from its own start. Add the columns “Opening adjustment”, the number of the last adjustment that was made elsewhere, and “Opening billed”, all that was billed through it with the deposit. Leave both empty for a contract that has had none.',
    imports: 'contracts',
    recorded: (
      <ContractList
        title="Recorded so far"
        size={10}
        extra={() => ({
          Action: (row) => (
            <Offers
              on="contract"
              only={['withdrawContract']}
              subject={{ ...row, contract: row.id }}
              hidden={row.status === 'withdrawn'}
            />
          ),
        })}
      />
    ),
  },
  losses: {
    label: 'Past losses',
    advice:
      'Import the last loss run that the old system billed. It is history. Older ones are optional, and feed the triangles.',
    imports: 'losses',
    recorded: (
      <Group gap="xs">
        <Offers on="losses" only={['withdrawLosses']} />
      </Group>
    ),
  },
  payers: {
    label: 'Payers',
    advice:
      'Import the names as the contracts have them, with address and e-mail. A payer without an e-mail address is billed, but is sent nothing.',
    imports: 'parties',
    recorded: <PayerList />,
  },
  'open-items': {
    label: 'What is unpaid',
    advice: 'Import what the old system left unpaid, under its own numbers. Agree the totals with its ageing.',
    imports: 'open-items',
    recorded: <OpenItemList title="Recorded so far" size={10} />,
  },
  reconciliation: {
    label: 'Reconcile',
    advice:
      'Each opening is rated here, and set beside what was billed. A difference is a wrong term here, or a wrong bill there. Open its worksheet to see which.',
    recorded: <Reconciled />,
  },
};
const WORDS = Object.keys(STEPS);
const TABS = Object.fromEntries(WORDS.map((word, i) => [`/takeover/${word}`, `${i + 1}. ${STEPS[word]!.label}`]));

function StepImport({ of, onward }: { of: string; onward: ReactNode }): ReactNode {
  const kind = IMPORTS.get(of)!;
  const role = ROLE_OF[kind.operation];
  return useMay(role) ? <Importer {...{ kind, onward }} /> : <Note>This step needs the role {role}.</Note>;
}

export function Takeover(): ReactNode {
  const place = WORDS.indexOf(useParams().step ?? '');
  if (place < 0) return <Navigate to={`/takeover/${WORDS[0]}`} replace />;
  const { advice, imports, recorded } = STEPS[WORDS[place]!]!;
  const next = WORDS[place + 1];
  const onward = (
    <ButtonTo primary to={next ? `/takeover/${next}` : '/import'}>
      {next ? `Next: ${STEPS[next]!.label.toLowerCase()}` : 'Import the next loss run'}
    </ButtonTo>
  );
  return (
    <Page title="Take over a book" tabs={TABS} actions={onward}>
      <Text size="sm" maw={820}>
        {advice}
      </Text>
      {imports && <StepImport key={imports} of={imports} onward={onward} />}
      {recorded}
    </Page>
  );
}
