import { liveBy, STATUS } from '#book/adjustments';
import { NOW, queryInvariant } from '#platform/event-store';
import { STANDS } from './invoice-records.js';

const LIVE = liveBy(String(NOW));

export const INVOICE_INVARIANTS = [
  queryInvariant(
    "Each contract's deposit and documents add up to its latest invoiced total",
    `SELECT format('%s has %s, but its total is %s.', contract, deposit + billed, total) AS fault
     FROM (SELECT i.contract, sum(i.amount) AS billed, max(adjustment) AS position
           FROM invoices i JOIN adjustments a ON a.position = i.adjustment WHERE ${LIVE} GROUP BY i.contract) documents
     JOIN adjustments USING (contract, position) WHERE deposit + billed <> total`,
  ),
  queryInvariant(
    'Each invoiced adjustment has one document for each payer who owes or is owed',
    `SELECT format('%s, adjustment %s: its documents do not match its parts.', a.contract, a.number) AS fault
     FROM adjustments a JOIN events e USING (position) WHERE ${LIVE} AND ARRAY(
       SELECT payer || ' ' || amount FROM invoices WHERE adjustment = a.position AND cancels IS NULL AND replaces IS NULL ORDER BY 1
     ) <> ARRAY(
       SELECT (part ->> 'payer') COLLATE "C" || ' ' || (part ->> 'amount') FROM json_array_elements(e.data::json -> 'parts') part
       WHERE (part ->> 'amount')::numeric <> 0 AND ${STATUS} = 'invoiced' ORDER BY 1)`,
  ),
  queryInvariant(
    'A document is cancelled in full, and so is each one of a withdrawn adjustment',
    `SELECT format('Document %s is not the opposite of %s.', c.number, i.number) AS fault
     FROM invoices c JOIN invoices i ON i.number = c.cancels WHERE (c.amount, c.payer) <> (-i.amount, i.payer)
     UNION ALL SELECT format('Document %s stands, though its adjustment was withdrawn.', number)
     FROM invoices i JOIN adjustment_steps s USING (adjustment) WHERE s.status = 'withdrawn' AND ${STANDS}`,
  ),
  queryInvariant(
    'Document numbers run without gaps, from 1 or from where the settings say',
    `SELECT format('Document %s stands where %s should.', number, place) AS fault
     FROM (SELECT number, position, lag(number, 1, 0) OVER (ORDER BY position) + 1 AS place FROM invoices) i
     WHERE number <> place AND NOT EXISTS (
       SELECT FROM events e WHERE e.position < i.position AND number > place AND CASE WHEN type = 'SettingsChanged'
       THEN data::json #>> '{changes,firstDocumentNumber}' = number::text END)`,
  ),
];
