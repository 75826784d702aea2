import { Button, Group, NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Card } from '../../parts/page';
import { type Term, wholeOf } from './catalogue';
import type { Clause } from './clauses';
import { type Drafts, valueOf } from './drafts';
import { type BoxProps, TermBox, type TermFault } from './term-box';

export interface Editing {
  drafts: Drafts;
  onChange: (drafts: Drafts) => void;
  faults: TermFault[];
}

/** A fault of a whole clause stands at its first part. */
export function boxOfFault<Box extends Pick<Term, 'name'>>(
  { term }: TermFault,
  boxes: readonly Box[],
): Box | undefined {
  return (
    boxes.find(({ name }) => `${term}.`.startsWith(`${name}.`)) ?? boxes.find(({ name }) => wholeOf(name) === term)
  );
}

interface BoxesProps extends Editing {
  boxes: Term[];
  /** For the terms that have an editor of their own. */
  special?: (props: BoxProps) => ReactNode;
  fixed?: string[];
}

export function Boxes({ boxes, drafts, onChange, faults, special, fixed }: BoxesProps): ReactNode {
  const boxOf = (term: Term): ReactNode => {
    const props: BoxProps = {
      term,
      draft: drafts[term.name],
      onChange: (draft) => onChange({ ...drafts, [term.name]: draft }),
      faults: faults.filter((fault) => boxOfFault(fault, boxes) === term),
      readOnly: fixed?.includes(term.name),
    };
    return special?.(props) ?? <TermBox key={term.name} {...props} />;
  };
  return <div className="boxes">{boxes.map(boxOf)}</div>;
}

interface Props extends Omit<BoxesProps, 'boxes'> {
  clauses: Clause[];
  /** The terms whose clauses are shown though they are empty. */
  usual: string[];
}

/** Only the clauses that are usual, filled in, at fault or asked for. No term that counts is ever out of sight. */
export function ClauseList({ clauses, usual, ...editing }: Props): ReactNode {
  const { drafts, onChange, faults } = editing;
  const [asked, setAsked] = useState<Record<string, boolean>>({});
  const isShown = ({ title, boxes }: Clause): boolean =>
    boxes.some((box) => valueOf(box, drafts[box.name]) !== undefined) ||
    faults.some((fault) => boxOfFault(fault, boxes)) ||
    (asked[title] ?? boxes.some(({ name }) => usual.includes(wholeOf(name))));
  const remove = ({ title, boxes }: Clause): void => {
    setAsked({ ...asked, [title]: false });
    onChange({ ...drafts, ...Object.fromEntries(boxes.map(({ name }) => [name, undefined])) });
  };
  const [wanted, setWanted] = useState('');
  const others = clauses.filter((clause) => !isShown(clause)).map(({ title }) => title);
  return (
    <>
      {clauses.filter(isShown).map((clause) => (
        <Card
          key={clause.title}
          title={clause.title}
          actions={
            <Button
              variant="subtle"
              size="compact-xs"
              aria-label={`Leave out ${clause.title}`}
              onClick={() => remove(clause)}
            >
              Leave out
            </Button>
          }
        >
          <Boxes
            boxes={clause.boxes}
            {...editing}
            onChange={(changed) => {
              // A clause that is being typed in stays, even while it is empty.
              setAsked({ ...asked, [clause.title]: true });
              onChange(changed);
            }}
          />
        </Card>
      ))}
      <Group align="end" gap="xs">
        <NativeSelect
          label="Another clause"
          w={260}
          data={['', ...others.toSorted()]}
          value={wanted}
          onChange={({ target }) => setWanted(target.value)}
        />
        <Button
          variant="default"
          onClick={() => {
            setAsked({ ...asked, [wanted]: true });
            setWanted('');
          }}
        >
          Add the clause
        </Button>
      </Group>
    </>
  );
}
