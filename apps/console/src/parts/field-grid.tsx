import type { ReactNode } from 'react';
import { type Field, Input, type Values } from './fields';

export function FieldGrid({ fields, errors }: { fields: readonly Field[]; errors: Values }): ReactNode {
  return (
    <div className="boxes">
      {fields.map((field) => (
        <Input key={field.name} field={field} error={errors[field.name]} />
      ))}
    </div>
  );
}
