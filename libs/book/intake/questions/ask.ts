import { type Answer, type Fault, type Place, type Question, Refusal } from '#core';

/** A choice that would settle a doubt. It is offered only once it has been tried on the file. */
export type Proposal = Pick<Answer, 'label' | 'options'>;

export interface Doubt {
  text: string;
  proposals: Proposal[];
  samples?: Question['samples'];
  /** The cure if no proposal works. */
  otherwise?: string;
  /** The file is more likely wrong than misread, so `otherwise` is said first. */
  lastResort?: boolean;
}

/** A fault whose answers are still to be tried. */
export interface Asked extends Fault, Pick<Doubt, 'otherwise' | 'lastResort'> {
  question: Question;
}

export function isAsked(fault: Fault): fault is Asked {
  return fault.question !== undefined;
}

function forShell(value: string): string {
  if (/^[\w.-]+$/.test(value)) return value;
  return /["$`\\!]/.test(value) ? `'${value.replaceAll("'", String.raw`'\''`)}'` : `"${value}"`;
}

function flagsOf(options: Answer['options']): string {
  const flags = Object.entries(options).flatMap(([name, values]) => {
    const flag = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    return [values].flat().map((value) => `--${flag} ${forShell(value)}`);
  });
  return flags.join(' ');
}

/** What a fault says, given the answers that are offered. */
export function wording({ question, otherwise, lastResort }: Omit<Asked, 'message'>): string {
  const { text, answers } = question;
  if (answers.length === 0) return `${text} ${otherwise ?? 'Correct the file.'}`.trim();
  const flags = answers.map((answer) => answer.flags);
  const choices = flags.join(flags.some((each) => /["']/.test(each)) ? ', or ' : ' or ');
  return lastResort
    ? `${[text, otherwise].filter(Boolean).join(' ')} Or else give ${choices}.`
    : `${text} Give ${choices}.`;
}

export function asking(place: Place, { text, proposals, samples = [], ...cures }: Doubt): Asked {
  const answers = proposals.map((proposal) => ({ ...proposal, flags: flagsOf(proposal.options) }));
  const asked = { ...place, question: { text, samples, answers }, ...cures };
  return { ...asked, message: wording(asked) };
}

/** For a doubt that leaves nothing to read on with. */
export function stopToAsk(place: Place, doubt: Doubt): Refusal {
  return new Refusal('unreadable-file', doubt.text, [asking(place, doubt)]);
}
