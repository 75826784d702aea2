import type { z } from 'zod';

const KINDS: Record<string, string> = {
  string: 'a text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
};

function bound(origin: string, side: 'least' | 'most', limit: number | bigint, inclusive = true): string {
  if (origin === 'string') return `Give at ${side} ${limit} ${limit === 1 ? 'character' : 'characters'}.`;
  if (origin === 'array') return `Give at ${side} ${limit} ${limit === 1 ? 'entry' : 'entries'}.`;
  if (inclusive) return `Give a number of at ${side} ${limit}.`;
  return `Give a number ${side === 'least' ? 'above' : 'below'} ${limit}.`;
}

/** What a fault says where its schema has no words of its own. The library's are written for programmers. */
export function plainWords(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return 'It is missing. Give it a value.';
  switch (issue.code) {
    case 'invalid_type':
      return `Give ${KINDS[issue.expected] ?? 'another kind of value'}.`;
    case 'too_small':
      return bound(issue.origin, 'least', issue.minimum, issue.inclusive);
    case 'too_big':
      return bound(issue.origin, 'most', issue.maximum, issue.inclusive);
    case 'invalid_value':
      return `Give ${issue.values
        .map(String)
        .join(', ')
        .replace(/, (?=[^,]*$)/, ' or ')}.`;
    case 'not_multiple_of':
      return `Give a multiple of ${issue.divisor}.`;
    case 'invalid_key':
      return `It cannot be a name here. ${issue.issues[0]?.message ?? ''}`.trim();
    case 'invalid_format':
      return issue.format === 'url'
        ? 'Give a whole address, such as https://example.com/hook.'
        : 'It is not written as it should be. Check it.';
    default:
      return 'It cannot be read. Check it.';
  }
}
