import type { Content } from 'pdfmake/interfaces.js';
import { percentOf } from '#core';
import { amounts, type Column, section, words } from '#platform/pdf';
import { type Expression, ZERO } from '#rules/expressions';
import { alaeOf, type Evaluated, hasStepsBeforeLayer, withAlae } from '#rules/rating';
import type { Statement } from '../statement.js';
import { capped, MAX_LISTED } from './workings.js';

type Cells = [Column, (row: number) => string | undefined][];

function listing(title: string, rows: readonly number[], cells: Cells): Content[] {
  const body = rows.slice(0, MAX_LISTED).map((row) => cells.map(([, cell]) => cell(row)));
  return capped(
    section(
      title,
      cells.map(([column]) => column),
      body,
    ),
    rows.length,
  );
}

/** For a treaty in a programme: what each claim brings to it, and the risks that reach its layer. */
export function subjectLosses({ subject, adjustment }: Statement, evaluated: Evaluated): Content[] {
  const { terms } = subject.contract;
  if (!hasStepsBeforeLayer(terms)) return [];
  const { kind, evaluation, experience, sheet } = evaluated;
  // A commutation or an instalment has no losses.
  if (!kind.treaty) return [];
  const { taken, cession, claim, risk } = kind.treaty.lossesOn(adjustment.basis).subject;
  const alae = alaeOf(terms);
  const money = (heading: string, amount: Expression): Cells[number] => [
    amounts(heading, 92),
    (row) => sheet.currency.format(evaluation.numberAt(amount, row).scaled(sheet.currency.digits)),
  ];

  const ofClaims: Cells = [[words('Claim'), (row) => experience.claims[row]!.claim]];
  if (taken) ofClaims.push(money('Inuring recoveries', withAlae(taken, alae)));
  if (cession) ofClaims.push([words('Cession', 60), (row) => percentOf(evaluation.numberAt(cession, row))]);
  ofClaims.push(money('Subject loss', withAlae(claim, alae)));
  const claims =
    (taken ?? cession) ? listing('What each claim brings to this treaty', [...experience.claims.keys()], ofClaims) : [];
  if (!risk) return claims;

  const { ids, occurrenceOf } = experience.risks;
  const counted = risk.loss.plus(risk.alae);
  return [
    ...claims,
    ...listing('Risks in the layer', evaluation.rowsWhere(counted.is('>', ZERO)), [
      [words('Risk'), (row) => ids[row]],
      [words('Occurrence', 120), (row) => experience.occurrences.ids[occurrenceOf[row]!]],
      money('Loss', risk.gross),
      money('Counted', counted),
    ]),
  ];
}
