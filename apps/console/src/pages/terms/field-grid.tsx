import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Field, Input, type Values } from '../../parts/fields';

export function FieldGrid({ fields, errors }: { fields: readonly Field[]; errors: Values }): ReactNode {
  return (
    <SimpleGrid cols={{ base: 2, md: 4, lg: 5 }} spacing="xs" verticalSpacing={6}>
      {fields.map((field) => (
        <Input key={field.name} field={field} error={errors[field.name]} />
      ))}
    </SimpleGrid>
  );
}
