import { type Field, fieldsOf } from './fields.js';
import type { Form, Operation } from './operation.js';

type FormField = Pick<Field, 'name' | 'kind' | 'label' | 'hint' | 'none' | 'choices' | 'required'>;

export interface FormDescription extends Omit<Form, 'ask' | 'insist'> {
  fields: FormField[];
}

/** An operation's forms with their fields spelt out, as the OpenAPI document gives them to the console. */
export function describeForms(operation: Operation): FormDescription[] {
  const all = fieldsOf(operation.input, operation.fields);
  return operation.forms.map(({ ask, insist = [], ...form }) => {
    const supplied = [...Object.keys(form.fixed ?? {}), ...(form.taken ?? [])];
    const asked = ask ?? all.map(({ name }) => name).filter((name) => !supplied.includes(name));
    const fields = asked.map((name): FormField => {
      const field = all.find((each) => each.name === name);
      if (!field) throw new Error(`A form of ${operation.name} asks for ${name}, which is not in its input.`);
      const { kind, label, none, choices } = field;
      const required = field.required || insist.includes(name);
      return { name, kind, label, hint: field.hint ?? field.help, none, choices, required };
    });
    return { ...form, fields };
  });
}
