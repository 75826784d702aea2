import { Button, Group, NativeSelect, Stack, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useMutation, useQuery as useAnyQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useNavigate } from 'react-router';
import { contractPath } from '../../address';
import { type Answer, answerOf, api, type Body, cache, problemOf, refusal, useQuery } from '../../api';
import { TERMS } from '../../declared';
import { FieldGrid } from '../../parts/field-grid';
import { faultsOf, type Field, type Values, valuesOf } from '../../parts/fields';
import { Trouble } from '../../parts/loaded';
import type { Warning } from '../../parts/outcomes';
import { Card } from '../../parts/page';
import { withoutBlankEnd } from '../../parts/small-table';
import type { Terms } from './catalogue';
import { Boxes, boxOfFault, ClauseList } from './clause-list';
import { clausesOf } from './clauses';
import { changesOf, doubledNames, draftsOf, termsOf, valueOf } from './drafts';
import { Example, type Supposing } from './example';
import { type KnownNames, LinesEditor } from './lines-editor';
import { OwnLines, StatedTerms } from './stated';
import type { BoxProps } from './term-box';

const PAUSE_MS = 300;
const NOT_ENDORSED = ['id', 'currency'];

interface Props {
  kind: string;
  initial: Terms;
  /** The terms whose clauses are shown from the start. */
  usual: string[];
  /** The contract that is endorsed. Only what is edited is then sent. */
  endorses?: string;
  more?: Field[];
  label: string;
  save: (terms: Terms, more: Values) => Promise<{ id: string; warnings: Warning[] }>;
}

const tryTerms = (body: Body<'tryTerms'>): Promise<Answer<'tryTerms'>> => answerOf(api.POST('/v1/trial', { body }));

function namesIn(kindsLines: string[], ...sources: (Terms | undefined)[]): KnownNames {
  const named = (names: string[], what: string): [string, string][] => names.map((name) => [name, what]);
  const own = sources.flatMap(({ values = {}, columns = {}, facts = [] } = {}) => [
    ...named(Object.keys(values as object), 'a value'),
    ...named(Object.keys(columns as object), 'a column'),
    ...named(facts as string[], 'a fact'),
  ]);
  return Object.fromEntries([...named(kindsLines, "a line of the contract's kind"), ...own]);
}

export function TermsForm({ kind, initial, usual, endorses, more = [], label, save }: Props): ReactNode {
  const clauses = clausesOf(kind);
  const boxes = [...TERMS.parties, ...clauses.flatMap((clause) => clause.boxes)];
  const [drafts, setDrafts] = useState(() => draftsOf(boxes, initial));
  const [supposing, setSupposing] = useState<Supposing>({ facts: {} });
  const typed = termsOf(boxes, drafts);
  const terms = endorses ? changesOf(termsOf(boxes, draftsOf(boxes, initial)), typed) : { kind, ...typed };
  const plans = useQuery('get', '/v1/plans').data?.items ?? [];
  const plan = plans.find(({ name }) => name === terms.plan);

  const asking = JSON.stringify({
    terms,
    contract: endorses,
    losses: supposing.losses && withoutBlankEnd(supposing.losses).flat(),
    facts: Object.fromEntries(Object.entries(supposing.facts).filter(([, text]) => text !== '')),
  });
  const [settled] = useDebouncedValue(asking, PAUSE_MS);
  const trial = useAnyQuery({
    queryKey: ['trial', settled],
    queryFn: () => tryTerms(JSON.parse(settled) as Body<'tryTerms'>),
    placeholderData: keepPreviousData,
  });

  const navigate = useNavigate();
  const form = useRef<HTMLFormElement>(null);
  const write = useMutation({
    mutationFn: async () => {
      const read = await tryTerms({ terms, contract: endorses, losses: [] });
      const faults = [...doubledNames(boxes, drafts), ...read.faults];
      if (faults.length > 0) throw refusal('The terms cannot be recorded yet.', faults);
      return save(read.terms, valuesOf(form.current!));
    },
    onSuccess: async ({ id, warnings }) => {
      await navigate(contractPath(id), { state: { warnings } });
      await cache.invalidateQueries();
    },
  });
  useEffect(() => form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(), [write.error]);

  // While typing, a box that is still empty is not at fault.
  const live = [...doubledNames(boxes, drafts), ...(trial.data?.faults ?? [])].filter((fault) => {
    const box = boxOfFault(fault, boxes);
    return box && valueOf(box, drafts[box.name]) !== undefined;
  });
  const refused = write.error ? problemOf(write.error) : undefined;
  const faults = refused?.faults ?? live;
  const unplaced = refused?.faults.filter((fault) => !boxOfFault(fault, boxes)) ?? [];
  const isPlaced = refused && refused.faults.length > 0 && unplaced.length === 0;
  const { at, rest } = faultsOf(refused && !isPlaced && { ...refused, faults: unplaced }, more);
  const editing = {
    drafts,
    faults,
    onChange: (changed: typeof drafts) => {
      setDrafts(changed);
      if (write.isError) write.reset();
    },
  };

  const special = (props: BoxProps): ReactNode => {
    const { name, label: title, help } = props.term;
    if (name === 'lines') {
      const planned = Object.fromEntries((plan?.lines ?? []).map((line) => [line.name, 'a line of the plan']));
      return (
        <LinesEditor key={name} {...props} names={{ ...namesIn(trial.data?.lines ?? [], plan, typed), ...planned }} />
      );
    }
    if (name !== 'plan') return undefined;
    const chosen = (props.draft ?? '') as string;
    return (
      <div key={name} className="wide">
        <NativeSelect
          {...{ name, label: title, description: help }}
          error={props.faults[0]?.message}
          data={[...new Set(['', chosen, ...plans.map((each) => each.name)])]}
          value={chosen}
          onChange={({ target }) => props.onChange(target.value)}
        />
        {plan?.description && (
          <Text size="sm" my={6}>
            {plan.description}
          </Text>
        )}
        {plan?.lines && <OwnLines lines={plan.lines} />}
        {plan && <StatedTerms kind="custom" terms={plan} />}
      </div>
    );
  };
  return (
    <div className="beside">
      <form
        ref={form}
        onSubmit={(event) => {
          event.preventDefault();
          write.mutate();
        }}
      >
        <Stack gap="sm">
          <Card title="Parties and term">
            <Boxes boxes={TERMS.parties} fixed={endorses ? NOT_ENDORSED : []} {...editing} />
          </Card>
          <ClauseList {...{ clauses, usual, special }} {...editing} />
          {more.length > 0 && (
            <Card title="The endorsement">
              <FieldGrid fields={more} errors={at} />
            </Card>
          )}
          <Trouble error={rest} />
          <Group>
            <Button type="submit" loading={write.isPending}>
              {label}
            </Button>
          </Group>
        </Stack>
      </form>
      <Example
        trial={trial.data}
        error={trial.error}
        isStale={asking !== settled || trial.isFetching}
        facts={[...new Set([...(plan?.facts ?? []), ...((typed.facts ?? []) as string[])])]}
        supposing={supposing}
        onChange={setSupposing}
      />
    </div>
  );
}
