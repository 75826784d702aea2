import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { lastVersionBy } from '#book/contracts';
import { readStoredClaims } from '#book/intake';
import { countsBy } from '#book/losses';
import { Accounts, PARTY_STREAMS } from '#book/settings';
import { grouped, line, strict } from '#core';
import { DOCUMENTS } from '#finance/cash';
import { anyCase } from '#platform/database';
import { ATTACHMENT, Ask, EventStore, knownAtSchema, type View } from '#platform/event-store';
import { query } from '#platform/operations';
import { tableOrNone } from '#platform/terminal';

const KINDS = ['contract', 'payer', 'document', 'claim'] as const;
/** Of each kind. */
const MOST = 8;

const searchInput = strict({
  text: line(200),
  kind: z.enum(KINDS).optional().describe('Only one kind'),
  knownAt: knownAtSchema,
});

const hitSchema = z.object({
  kind: z.enum(KINDS),
  name: z.string(),
  about: z.string().optional(),
  contract: z.string().optional(),
  payer: z.string().optional(),
  number: z.number().optional().describe('Of a document that was issued here'),
  valuation: z.string().optional().describe('Of a claim: the last that holds it'),
});
type Hit = z.output<typeof hitSchema>;
type Finder = (view: View, text: string) => Promise<Omit<Hit, 'kind'>[]>;

const contracts: Finder = ({ sql, position }, text) =>
  sql.rows(
    `SELECT contract AS name, contract, counterparty || ', from ' || effective AS about FROM contract_versions c
     WHERE strpos(search, $2) > 0 AND ${lastVersionBy('$1')}
     ORDER BY NOT starts_with(search, $2), contract LIMIT ${MOST}`,
    [position, text.toLowerCase()],
  );

const payers: Finder = async (view, text) => {
  const accounts = await Accounts.read(view);
  const rows = await view.sql.rows<{ name: string }>(
    `SELECT name FROM (
       SELECT counterparty AS name FROM contract_versions WHERE position <= $1
       UNION ALL SELECT json_array_elements_text(sharers) FROM contract_versions WHERE position <= $1 AND sharers IS NOT NULL
       UNION ALL SELECT payer FROM old_documents WHERE position <= $1
       UNION ALL SELECT substr(stream, length($3) + 1) FROM events WHERE position <= $1 AND starts_with(stream, $3)
       UNION ALL SELECT unnest($4::text[])) names
     WHERE name ~ $2 GROUP BY name ORDER BY length(name), name LIMIT ${MOST}`,
    [view.position, anyCase(text), PARTY_STREAMS, accounts.merged.map((name) => accounts.of(name))],
  );
  return rows.map(({ name }) => {
    const payer = accounts.of(name);
    return { name, payer, about: payer === name ? undefined : `Merged into ${payer}` };
  });
};

/** By its whole number, with or without its prefix. */
const documents: Finder = async ({ sql, position }, text) => {
  const wanted = text.replace(/^(?:no\.?\s|no\.|#)\s*/i, '');
  const rows = await sql.rows<{ number: number; name: string; payer: string; amount: string; currency: string }>(
    `SELECT number, coalesce(old_number, concat(prefix, number)) AS name, payer, amount, currency FROM ${DOCUMENTS} d
     WHERE position <= $1 AND (number > 0 OR cancels IS NULL)
       AND (number::text = $2 OR coalesce(old_number, prefix || number) ~ $3) ORDER BY number DESC LIMIT ${MOST}`,
    [position, wanted, `^${anyCase(wanted)}$`],
  );
  return rows.map(({ number, name, payer, amount, currency }) => ({
    name: number > 0 ? `No. ${name}` : `Old no. ${name}`,
    about: `${payer}, ${grouped(amount)} ${currency}`,
    payer,
    number: number > 0 ? number : undefined,
  }));
};

/** Claims have no index, so this reads the stored loss runs, the newest first, until it has enough. */
const claims: Finder = async ({ sql, position }, text) => {
  // The claims' numbers are the first list of the stored form.
  const pattern = anyCase(JSON.stringify(text).slice(1, -1));
  const rows = await sql.rows<{ contract: string; valuation: string; attachment: string }>(
    `SELECT contract, valuation, attachment FROM (
       SELECT contract, valuation, position FROM valuations v WHERE claims > 0 AND ${countsBy('$1')} ORDER BY valuation DESC, contract) v,
     LATERAL (SELECT ${ATTACHMENT} AS attachment FROM events e
              WHERE position = v.position AND split_part(${ATTACHMENT}, '"],"', 1) ~ $2 LIMIT 1) found LIMIT $3`,
    [position, `^\\{"claim":\\[.*${pattern}`, 10 * MOST],
  );
  const hits = new Map<string, Omit<Hit, 'kind'>>();
  for (const { contract, valuation, attachment } of rows) {
    const matching = readStoredClaims(attachment).filter(({ claim }) =>
      claim.toLowerCase().includes(text.toLowerCase()),
    );
    for (const { claim } of matching) {
      const key = `${contract}\n${claim}`;
      if (!hits.has(key))
        hits.set(key, { name: claim, about: `${contract}, valued ${valuation}`, contract, valuation });
    }
  }
  return [...hits.values()].sort((a, b) => a.name.length - b.name.length).slice(0, MOST);
};

const FINDERS: Record<Hit['kind'], Finder> = { contract: contracts, payer: payers, document: documents, claim: claims };

export class Search extends Ask<z.output<typeof searchInput>, Hit[]> {}

@QueryHandler(Search)
export class SearchHandler implements IQueryHandler<Search> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { text, kind: only, knownAt } }: Search): Promise<Hit[]> {
    return this.store.read(knownAt, async (view) => {
      const hits: Hit[] = [];
      for (const kind of only ? [only] : KINDS)
        for (const hit of await FINDERS[kind](view, text)) hits.push({ kind, ...hit });
      return hits;
    });
  }
}

export const searchQueries = [
  query({
    name: 'search',
    summary: `Find contracts, payers, documents and claims, up to ${MOST} of each`,
    route: 'GET /v1/search',
    input: searchInput,
    result: z.object({ items: z.array(hitSchema) }),
    request: (input) => new Search(input),
    cli: {
      usage: 'search <text>',
      section: 'Look up',
      examples: ['northlight', 'A-106 --kind claim'],
      print: (hits) =>
        tableOrNone(
          ['Kind', 'Name', 'About'],
          hits.map(({ kind, name, about }) => [kind, name, about]),
        ),
    },
  }),
];
