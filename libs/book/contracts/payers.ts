import { type Findings, groupBy, quote } from '#core';
import { Accounts } from '#book/settings';
import { type NewEvent, NOW, type Transaction, type View } from '#platform/event-store';
import { sharersOf, type Terms } from '#rules/rating';
import type { Stated } from './contract-events.js';
import { lastVersionBy } from './contract-versions.js';

const LEGAL_FORMS =
  /\b(?:the|and|inc|incorporated|corp|corporation|co|company|ltd|limited|llc|llp|lp|plc|gmbh|ag|se|sa|nv|bv|pty)\b/g;

function payersOf(terms: Terms): string[] {
  return [terms.counterparty, ...(sharersOf(terms) ?? []).map(({ name }) => name)];
}

/** The payers that an event brings in: all of a new contract's, and those of an endorsement that names any. */
export function payersIn({ data }: NewEvent): string[] {
  const { terms, changed } = data as Stated & { changed?: string[] };
  const namesPayers = changed?.some((term) => ['counterparty', 'participants', 'members'].includes(term)) ?? true;
  return namesPayers ? payersOf(terms) : [];
}

/** Every name that a contract bills today, or that a document has gone to. */
export async function readPayers({ sql, position }: View): Promise<string[]> {
  const standing = `contract_versions c WHERE status <> 'withdrawn' AND ${lastVersionBy('$1')}`;
  const rows = await sql.rows<{ name: string }>(
    `SELECT (state #>> '{terms,counterparty}') COLLATE "C" AS name FROM ${standing}
     UNION SELECT json_array_elements(state #> CASE kind WHEN 'treaty' THEN '{terms,participants}' ELSE '{terms,members}'::text[] END) ->> 'name' FROM ${standing}
     UNION SELECT payer FROM invoices WHERE position <= $1
     UNION SELECT payer FROM old_documents WHERE position <= $1`,
    [position],
  );
  return rows.map(({ name }) => name);
}

/** What is left of a name without its case, accents, punctuation and legal form. */
function coreOf(name: string): string {
  const plain = name
    .normalize('NFKD')
    .replace(/\p{M}|\./gu, '')
    .toLowerCase();
  return plain.replace(LEGAL_FORMS, '').replace(/[^\p{L}\p{N}]/gu, '') || plain;
}

/** Two spellings are two accounts, whose invoices and credit notes cannot be set against each other. */
export async function warnOfSimilarPayers(
  tx: Transaction,
  names: readonly string[],
  findings: Findings,
): Promise<void> {
  if (names.length === 0) return;
  const view = { sql: tx.sql, position: NOW };
  const accounts = await Accounts.read(view);
  const known = new Set(await readPayers(view));
  const fresh = new Set(names.filter((name) => !known.has(name)));
  if (fresh.size === 0) return;
  for (const alike of groupBy([...known, ...fresh], coreOf).values()) {
    for (const name of alike.slice(1).filter((each) => fresh.has(each))) {
      if (accounts.of(name) === accounts.of(alike[0]!)) continue;
      const message =
        'Two payers have nearly the same name. If they are one, merge them with retro party --merge-into.';
      findings.warn('similar-payer', message, { message: `${quote(name)} and ${quote(alike[0]!)}` });
    }
  }
}
