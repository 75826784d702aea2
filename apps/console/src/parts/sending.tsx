import { Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { type Answer, cache, type Item } from '../api';
import { inConsoleWords } from '../cures';
import { HowFar } from './how-far';
import { To, ToPayer } from './links';
import { everyRow } from './list/described';
import { Trouble } from './loaded';
import { Note } from './page';
import { Rows } from './rows';

type Message = Item<'listMessages'>;

const POLL_MS = 1000;

/** What a person should know of a message. A server's plain yes is left out. */
export function remarkOn({ status, answer, refused = [], reason, file, warnings = [] }: Message): string {
  const refusals = refused.map((each) => `${each.address} refused: ${each.answer}`);
  const remarks = [status === 'sent' ? file : answer, ...refusals, reason, ...warnings.map(inConsoleWords)];
  return remarks.filter(Boolean).join('; ');
}

/** Follows messages until none is queued. Those that they are split into have later numbers, and are followed too. */
function Going({ messages }: { messages: Message[] }): ReactNode {
  const first = messages.reduce((least, { number }) => Math.min(least, number), Infinity);
  const payers = new Set(messages.map(({ payer }) => payer));
  const isQueued = ({ status }: Message): boolean => status === 'queued';
  const { data = messages, error } = useQuery({
    queryKey: ['going', first],
    queryFn: async () => {
      const later = await everyRow<Message>('listMessages', { where: [`number=${first}..`] });
      const ours = later.filter(({ payer, kind }) => payers.has(payer) && kind === messages[0]!.kind);
      if (!ours.some(isQueued)) void cache.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== 'going' });
      return ours;
    },
    refetchInterval: ({ state }) => (state.data?.some(isQueued) === false ? false : POLL_MS),
    gcTime: 0,
  });
  const count = (status: string): number => data.filter((each) => each.status === status).length;
  const troubled = data.filter((each) => remarkOn(each) !== '');
  return (
    <>
      <HowFar done={data.length - count('queued')} total={data.length} />
      <Note>
        {count('queued') > 0 ? 'They go on if you close this.' : `Sent: ${count('sent')}. Failed: ${count('failed')}.`}
      </Note>
      <Trouble error={error} />
      {troubled.length > 0 && (
        <Rows
          rows={troubled}
          first={10}
          columns={{ Payer: ({ payer }) => <ToPayer name={payer} />, 'What went wrong': remarkOn }}
        />
      )}
    </>
  );
}

export function Sending({
  of: { dryRun, messages, alreadySent, withoutAddress, skipped },
}: {
  of: Answer<'sendDocuments'>;
}): ReactNode {
  const rows = [
    ...withoutAddress.map((each) => ({ ...each, remark: 'Left out, as it has no address. Give one on its page.' })),
    ...skipped.map((each) => ({ ...each, remark: each.reason })),
    ...(dryRun ? messages : []).map((each) => ({ ...each, remark: undefined })),
  ];
  return (
    <Stack gap="xs">
      <Text size="sm" role="status">
        {dryRun ? 'Messages that would go' : <To to="/finance/mail">Messages on their way</To>}: {messages.length}.
        {alreadySent > 0 && ` Sent before, and left out: ${alreadySent}.`}
      </Text>
      {!dryRun && messages.length > 0 && <Going messages={messages} />}
      {rows.length > 0 && (
        <Rows
          rows={rows}
          first={10}
          columns={{
            Payer: ({ payer }) => <ToPayer name={payer} />,
            Documents$: ({ documents }) => documents.length || '',
            Remark: ({ remark }) => remark,
          }}
        />
      )}
    </Stack>
  );
}
