import { plural, titleOf } from '#core';
import { atom, type Expression, input, say, type Wording } from '#rules/expressions';
import { ALAE_ON, inputFrom } from '../claims/inputs.js';
import {
  CLAIM,
  type Cover,
  letThrough,
  type Measure,
  OCCURRENCE,
  type Split,
  summed,
  type Summed,
  withAlae,
} from '../claims/loss-lines.js';
import { NO_MONEY, type Sheet } from '../sheet.js';
import { givenFactor } from '../terms/term.js';
import { hasRisks } from './programme-terms.js';
import type { TreatyInputs, TreatyTerms } from './treaty-terms.js';

const MAX_TREATIES_SHOWN = 8;

/** The road of a claim to a treaty's occurrence: less what inures, times the cession, and through the terms for each risk. */
export interface SubjectLosses {
  /** For each claim, what the inuring treaties take. */
  taken?: Split;
  cession?: Expression;
  /** For each claim, what it brings to its risk or occurrence. */
  claim: Split;
  /** For each risk: its loss, and what it brings to its occurrence. */
  risk?: { cover: Cover; gross: Expression; loss: Expression; alae?: Expression };
  occurrence: Summed;
}

function cessionOf({ cession }: TreatyTerms): Expression | undefined {
  if (typeof cession === 'object') return inputFrom('column', cession.column, 'claim', 'factor');
  return cession === undefined ? undefined : givenFactor(cession, 'Cession');
}

function takenOn({ basis }: Measure): Split {
  const taken = (name: string): Expression =>
    inputFrom('inuring', name, 'claim', 'money', `${titleOf(name)}, to inuring treaties`);
  return { loss: taken(basis), alae: taken(ALAE_ON[basis]) };
}

export function subjectLosses(stated: TreatyTerms, terms: TreatyInputs, measure: Measure, sheet: Sheet): SubjectLosses {
  const { basis } = measure;
  const taken = stated.inuring ? takenOn(measure) : undefined;
  const cession = cessionOf(stated);
  const isWhole = !taken && !cession;
  const brought = (part: keyof Split, label: string): Expression =>
    CLAIM[basis][part].minus(taken?.[part]).times(cession).labelled(`${label} to this treaty, ${basis}`);
  const claim = isWhole ? CLAIM[basis] : { loss: brought('loss', 'Loss'), alae: brought('alae', 'ALAE') };
  const occurrence = isWhole
    ? OCCURRENCE[basis]
    : summed(claim, 'occurrence', basis, { loss: 'Subject loss', alae: 'Subject ALAE' });
  if (!hasRisks(stated)) return { taken, cession, claim, occurrence };

  const cover = { retention: terms.riskRetention, limit: terms.riskLimit };
  const amounts = summed(claim, 'risk', basis);
  const passed = letThrough(cover, amounts, measure.alae, sheet.minorUnit);
  const loss = passed.loss.labelled(`In the risk layer, ${basis}`);
  const alae = passed.alae?.labelled(`ALAE in the risk layer, ${basis}`);
  return {
    taken,
    cession,
    claim,
    risk: { cover, gross: withAlae(amounts, measure.alae), loss, alae },
    occurrence: {
      loss: loss.sumBy('occurrence').labelled(`Its risks, ${basis}`),
      alae: alae?.sumBy('occurrence').labelled(`Its risks' ALAE, ${basis}`) ?? NO_MONEY,
      belowZero: occurrence.belowZero,
    },
  };
}

/** Such as "above 1,000.00, at most 2,000.00". */
export function coverInWords({ retention, limit }: Cover, sheet: Sheet): string {
  const start = retention && sheet.known(retention).sign > 0 ? `above ${sheet.shown(retention)}` : 'from the ground up';
  return limit ? `${start}, at most ${sheet.shown(limit)}` : start;
}

function byTreaty(ids: readonly string[], { basis, alae }: Measure): Wording {
  return (words) => {
    const parts = ids.flatMap((of) => {
      const part = (name: string): Expression => input({ source: 'inuring', name, of, label: of }, 'contract', 'money');
      const taken = withAlae({ loss: part(basis), alae: part(ALAE_ON[basis]) }, alae);
      return words.isZero(taken) ? [] : [`${words.figure(taken)} to ${of}`];
    });
    if (parts.length > MAX_TREATIES_SHOWN) return atom(`what ${parts.length} treaties take of these claims`);
    return atom(parts.join(' + ') || 'no inuring treaty takes any of these claims');
  };
}

/** A line for each step that the treaty has. */
export function showSubjectLosses(
  { taken, cession, claim, risk }: SubjectLosses,
  stated: TreatyTerms,
  measure: Measure,
  sheet: Sheet,
): void {
  const all = (parts: Split): Expression => withAlae(parts, measure.alae).sumBy('contract');
  if (taken) sheet.memo('inuringRecoveries', all(taken).worded(byTreaty(stated.inuring!, measure)));
  if (taken ?? cession) {
    const left = taken ? 'each claim less its inuring recoveries' : 'each claim';
    const ratio = typeof stated.cession === 'object' ? `its ${stated.cession.column}` : stated.cession;
    sheet.memo('subjectLosses', all(claim).worded(cession ? say`${left}, times ${ratio!}` : say`${left}`));
  }
  if (!risk) return;
  const each = risk.loss.plus(risk.alae).sumBy('contract');
  const by = stated.risk === undefined ? '' : ` by ${stated.risk}`;
  sheet.memo(
    'riskLosses',
    each.worded(({ evaluation }) =>
      atom(`${plural(evaluation.data.count('risk'), 'risk')}${by}, each ${coverInWords(risk.cover, sheet)}`),
    ),
  );
}
