import { z } from 'zod';
import { type Adjustment, adjustmentNumber, counting, nameOf, readCourses } from '#book/adjustments';
import { type ContractState, readContract, readContracts, whyFrozen } from '#book/contracts';
import { Findings, plural, reasonSchema, Refusal, strict } from '#core';
import { NOW } from '#platform/event-store';
import { identifier } from '#rules/rating';
import { undoOperation } from './undo.js';
import { nothingToDo, takeBackNow, undone } from './undone.js';

const AGAIN = 'The next run rates what is due again.';

/** A commutation's amount comes on top of what was billed before it, so that must stay. */
function whyNot(state: ContractState, adjustments: readonly Adjustment[]): string | undefined {
  const isCommutationAlone = adjustments.every(({ inputs }) => inputs.settled !== undefined);
  return !state.closed && isCommutationAlone ? undefined : whyFrozen(state);
}

export const withdrawAdjustment = undoOperation({
  name: 'withdrawAdjustment',
  summary: 'Withdraw an adjustment and those after it, and cancel their documents',
  route: 'POST /v1/contracts/:contract/adjustments/withdraw',
  role: 'approver',
  params: { contract: identifier },
  input: strict({
    number: adjustmentNumber.describe('The first adjustment to withdraw. The bills of a deposit have the number 0'),
    revision: counting.optional().describe('Only from this revision of it. The default is all'),
    reason: reasonSchema,
  }),
  describe: ({ contract, number, revision = 1 }) =>
    `Withdraw the adjustments of ${contract} from ${nameOf({ number, revision })}`,
  async perform(tx, { contract, number, revision, reason }, issuer) {
    const view = { sql: tx.sql, position: NOW };
    const state = await readContract(view, contract);
    const course = (await readCourses(view, [contract])).get(contract) ?? [];
    const first = course.findIndex((each) => each.number === number && each.revision === (revision ?? each.revision));
    if (first < 0)
      throw new Refusal('not-found', `${contract} has no such adjustment. List them with retro adjustments.`);
    const adjustments = course.slice(first);
    const objection = whyNot(state, adjustments);
    if (objection) throw new Refusal('invalid-change', `${contract}: ${objection}`);
    const documents = await takeBackNow(tx, issuer, adjustments, reason);
    return undone(`${plural(adjustments.length, 'adjustment')} withdrawn. ${AGAIN}`, { adjustments, documents });
  },
  cli: { usage: 'withdraw adjustment <contract>', examples: ['WC-1 --number 2 --reason "Approved in error"'] },
  console: {
    on: 'worksheet',
    label: 'Withdraw from here',
    about: `Adjustment {number} of {contract}, and all after it, are cancelled at once. ${AGAIN}`,
    unless: { status: 'withdrawn' },
    taken: ['number', 'revision'],
  },
});

export const withdrawRun = undoOperation({
  name: 'withdrawRun',
  summary: 'Withdraw every adjustment of a run, and cancel their documents',
  route: 'POST /v1/runs/:id/withdraw',
  role: 'approver',
  params: { id: z.uuid('Give the id that retro runs lists.') },
  input: strict({ reason: reasonSchema }),
  describe: ({ id }) => `Withdraw the run ${id}`,
  async perform(tx, { id, reason }, issuer) {
    const { sql } = tx;
    const view = { sql, position: NOW };
    if (await sql.first('SELECT 1 FROM work WHERE run = $1 AND NOT failed', [id]))
      throw new Refusal('invalid-change', 'The run has not finished. Wait for it, or finish it with retro run.');
    const rows = await sql.rows<{ contract: string }>('SELECT DISTINCT contract FROM adjustments WHERE run = $1', [id]);
    if (rows.length === 0) throw new Refusal('not-found', 'No adjustment is of that run. List them with retro runs.');
    const contracts = await readContracts(
      view,
      rows.map(({ contract }) => contract),
    );

    const findings = new Findings('invalid-change');
    const adjustments = [...(await readCourses(view, [...contracts.keys()]))].flatMap(([contract, course]) => {
      const first = course.findIndex(({ run }) => run === id);
      if (first < 0) return [];
      const since = course.slice(first);
      const later = since.find(({ run }) => run !== id);
      const message = later
        ? `The later run ${later.run} builds on it. Withdraw that first.`
        : whyNot(contracts.get(contract)!, since);
      if (message) findings.fault({ contract, message });
      return since;
    });
    findings.refuseIfFaulty();
    if (adjustments.length === 0) return nothingToDo('The run is withdrawn already.');
    const documents = await takeBackNow(tx, issuer, adjustments, reason);
    return undone(`${plural(adjustments.length, 'adjustment')} withdrawn. ${AGAIN}`, { adjustments, documents });
  },
  cli: {
    usage: 'withdraw run <id>',
    examples: ['0b9f6c1e-5a57-4c0e-9d53-7f1f3d7c2a10 --reason "Run before the openings were in"'],
  },
  console: { on: 'run', label: 'Withdraw this run', about: `Its documents are cancelled at once. ${AGAIN}` },
});
