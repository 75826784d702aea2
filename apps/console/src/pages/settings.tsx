import type { ReactNode } from 'react';
import { useKnownAt } from '../address';
import { type Answer, answerOf, api, useQuery } from '../api';
import { titleOf } from '../format';
import { Action, REASON } from '../parts/action';
import type { Field } from '../parts/fields';
import { Loaded } from '../parts/loaded';
import { Card, Page, Pair } from '../parts/page';
import { Rows } from '../parts/rows';
import { ROLE_OF } from '../declared';

type Values = Answer<'showSettings'>;
type Setting = Field & { name: keyof Values };

const LINES = 'Separate the lines with semicolons';

const BILLING: Setting[] = [
  { name: 'issuerName', label: 'Our name' },
  { name: 'issuerAddress', label: 'Our address', hint: LINES },
  { name: 'issuerContact', label: 'Our contact' },
  { name: 'issuerTaxId', label: 'Our tax number' },
  { name: 'issuerEmail', label: 'Our e-mail address', hint: 'Messages come from it' },
  { name: 'paymentInstructions' },
  { name: 'paymentDays', label: 'Days to pay' },
  { name: 'approvalThreshold', label: 'Approval above', hint: '50000, or USD 50000; JPY 7000000' },
  { name: 'secondPersonThreshold', label: 'Second person above', hint: 'For refunds, write-offs and undoings' },
  { name: 'refuseSlips', label: 'Warnings that refuse', hint: 'all, or codes such as past-periods; loss-jump' },
  { name: 'firstDocumentNumber' },
  { name: 'documentPrefix', hint: 'Such as RL-' },
  { name: 'mailKilobytes', label: 'Largest message, in kB', hint: '10000' },
  { name: 'fonts', label: 'More fonts', hint: 'Files on the server, with semicolons between' },
  { name: 'collateralNoticeDays', label: 'Days of warning before collateral lapses', hint: '60' },
];

const ACCOUNTS = (
  [
    'receivable',
    'bank',
    'retro',
    'deductible',
    'custom',
    'assumed',
    'ceded',
    'writeOff',
    'opening',
    'commission',
    'loss',
    'payable',
    'accrual',
  ] as const
)
  .map((name): Setting => ({ name: `${name}Account`, label: titleOf(name) }))
  .concat({ name: 'journalTags', label: 'Tags on lines', hint: 'yes or no' });

function Group({ title, settings, values }: { title: string; settings: Setting[]; values: Values }): ReactNode {
  const fields = settings.map(({ name, label = titleOf(name), hint }) => ({
    name: `changes.${name}`,
    label,
    hint,
    initial: values[name]?.toString(),
  }));
  const change = (
    <Action
      label={`Change ${title.toLowerCase()}`}
      role={ROLE_OF.changeSettings}
      about="It applies from now on. An empty field goes back to its default."
      fields={[...fields, { ...REASON, required: false }]}
      submit={({ reason, ...given }) => {
        // Only what was edited, so as not to undo what another person changed meanwhile.
        const edited = fields.filter(({ name, initial }) => given[name] !== initial);
        const changes = Object.fromEntries(edited.map(({ name }) => [name.split('.')[1]!, given[name] ?? null]));
        return answerOf(api.POST('/v1/settings', { body: { changes, reason } }));
      }}
    />
  );
  return (
    <Card title={title} actions={change}>
      <Rows rows={fields} columns={{ 'Setting!': ({ label }) => label, Value: ({ initial }) => initial ?? 'None' }} />
    </Card>
  );
}

export function SettingGroups(): ReactNode {
  return (
    <Loaded query={useQuery('get', '/v1/settings', { params: { query: { knownAt: useKnownAt() } } })}>
      {(values) => (
        <Pair>
          <Group title="Billing" settings={BILLING} values={values} />
          <Group title="Accounts" settings={ACCOUNTS} values={values} />
        </Pair>
      )}
    </Loaded>
  );
}

export function Settings(): ReactNode {
  return (
    <Page title="Settings">
      <SettingGroups />
    </Page>
  );
}
