import { type Answer, describeFault, type Fault, grouped, plural } from '#core';
import { indent } from '#platform/terminal';

function outcomeOf({ totals = [], firstRows }: Answer): string {
  const latest = totals.filter(({ valuation }) => valuation === totals.at(-1)!.valuation);
  if (latest.length === 0) return '';
  const sums = latest.map(
    ({ claims, currency, losses }) => `${plural(claims, 'claim')}, losses ${currency} ${grouped(losses)}`,
  );
  const when = totals.length > latest.length ? ` on ${latest[0]!.valuation}` : '';
  return `: ${sums.join('; ')}${when}${firstRows ? ` in the first ${plural(firstRows, 'row')}` : ''}`;
}

/** A question has its sample values and its answers under it. */
export function showFault(fault: Fault): string[] {
  const { samples = [], answers = [] } = fault.question ?? {};
  return [
    describeFault(fault),
    ...indent(samples.map(({ column, values }) => `${column} holds ${values.join(' | ')}`)),
    ...indent(answers.flatMap((answer) => [`${answer.label}${outcomeOf(answer)}`, ...indent([answer.flags])])),
  ];
}
