import { Button, Fieldset, Group, Input, NativeSelect, TagsInput, Textarea, TextInput } from '@mantine/core';
import { createContext, type ReactNode, use } from 'react';
import { namesInWords } from '../../cures';
import { choiceOf } from '../../format';
import { SmallTable } from '../../parts/small-table';
import {
  choicesIn,
  deciderOf,
  type Fields,
  isPairs,
  labelOf,
  PAIRS,
  plain,
  type Schema,
  type Value,
  variantOf,
} from './schema';

/** The fault at a path, or with `within` at any part of it too. */
export const FaultAt = createContext<(path: string, within?: boolean) => string | undefined>(() => undefined);

interface Props {
  schema: Schema;
  path: string;
  value: Value;
  onChange: (value: Value) => void;
  required?: boolean;
}

const isNested = ({ properties, oneOf, type }: Schema): boolean => !!(properties ?? oneOf) || type === 'array';

/** The boxes of an object. One that has several forms shows those of the form that is chosen. */
export function ObjectFields({ schema, path, value = {}, onChange }: Props): ReactNode {
  const fields = value as Fields;
  const error = use(FaultAt)(path);
  let { properties = {}, required = [] } = schema;
  if (schema.oneOf) {
    const decider = deciderOf(schema.oneOf);
    const variant = variantOf(schema.oneOf, fields);
    const choices = schema.oneOf.flatMap((each) => choicesIn(each.properties![decider]!)!);
    properties = { ...variant?.properties, [decider]: { enum: choices } };
    required = variant?.required ?? [decider];
  }
  const all = Object.entries(properties).map(([name, each]) => ({ name, schema: plain(each) }));
  const isLast = ({ name, schema: each }: (typeof all)[number]): number =>
    Number(name !== 'contracts' && isNested(each));
  return (
    <div className="boxes">
      {all
        .toSorted((a, b) => isLast(a) - isLast(b))
        .map(({ name, schema: each }) => (
          <SchemaField
            key={name}
            {...{ name, schema: each }}
            path={path ? `${path}.${name}` : name}
            value={fields[name]}
            required={required.includes(name)}
            onChange={(changed) => onChange({ ...fields, [name]: changed })}
          />
        ))}
      {error && (
        <Input.Error className="wide" size="md" role="alert">
          {error}
        </Input.Error>
      )}
    </div>
  );
}

function Section({ label, onRemove, ...props }: Props & { label: string; onRemove?: () => void }): ReactNode {
  return (
    <Fieldset legend={label} className="wide" p="xs">
      <ObjectFields {...props} />
      {onRemove && (
        <Button variant="subtle" px={6} onClick={onRemove}>
          Remove {label.toLowerCase()}
        </Button>
      )}
    </Fieldset>
  );
}

function AddButton({ onClick, children }: { onClick: () => void; children: string }): ReactNode {
  return (
    <Group align="end" mih={36}>
      <Button variant="default" onClick={onClick}>
        Add: {children.toLowerCase()}
      </Button>
    </Group>
  );
}

function ListField({ name, ...props }: Props & { name: string }): ReactNode {
  const { schema, path, value, onChange, required } = props;
  const faultAt = use(FaultAt);
  const label = labelOf(name);
  const entries = (value ?? []) as Value[];
  const common = { label, description: schema.description, error: faultAt(path, true) };
  const item = plain(schema.items!);
  if (name === 'contracts')
    return (
      <TagsInput
        {...common}
        className="wide"
        withAsterisk
        splitChars={[]}
        placeholder="Enter after each"
        value={entries as string[]}
        onChange={onChange}
      />
    );
  if (value === undefined && !required)
    return <AddButton onClick={() => onChange(isPairs(schema) ? [['', '']] : [])}>{label}</AddButton>;
  if (isPairs(schema)) {
    return (
      <SmallTable
        {...{ label, onChange }}
        help={schema.description}
        error={common.error}
        columns={(PAIRS[name] ?? ['At', 'Value']).map((heading) => ({ label: heading }))}
        rows={(entries as Value[][]).map((row) => row.map(String))}
        isFaulty={(r, c) => !!(faultAt(`${path}.${r}.${c}`) ?? faultAt(`${path}.${r}`))}
      />
    );
  }
  if (!item.properties)
    return (
      <Textarea
        {...common}
        rows={4}
        placeholder="One on each line"
        value={entries.join('\n')}
        onChange={({ target }) => onChange(target.value.split('\n'))}
      />
    );
  return (
    <>
      {entries.map((entry, i) => (
        <Section
          key={i}
          label={`Part ${i + 1}`}
          schema={item}
          path={`${path}.${i}`}
          value={entry}
          onChange={(changed) => onChange(entries.with(i, changed))}
          onRemove={() => onChange(entries.toSpliced(i, 1))}
        />
      ))}
      <AddButton onClick={() => onChange([...entries, {}])}>A part</AddButton>
    </>
  );
}

function SchemaField({ name, ...props }: Props & { name: string }): ReactNode {
  const { schema, path, value, onChange, required } = props;
  const error = use(FaultAt)(path);
  const label = labelOf(name);
  if (schema.type === 'array') return <ListField name={name} {...props} />;
  if (isNested(schema)) {
    if (value === undefined && !required) return <AddButton onClick={() => onChange({})}>{label}</AddButton>;
    return <Section label={label} {...props} onRemove={required ? undefined : () => onChange(undefined)} />;
  }
  const common = {
    name: path,
    label,
    error,
    withAsterisk: required,
    description: schema.description && namesInWords(schema.description),
    value: (value as string | undefined)?.toString() ?? '',
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  const yesOrNo = [
    { value: 'true', label: 'Yes' },
    { value: 'false', label: 'No' },
  ];
  const options =
    schema.type === 'boolean'
      ? yesOrNo
      : schema.enum?.map(String).map((each) => ({ value: each, label: choiceOf(each) }));
  if (options) return <NativeSelect {...common} data={[{ value: '', label: required ? '' : 'Default' }, ...options]} />;
  return <TextInput {...common} autoComplete="off" />;
}
