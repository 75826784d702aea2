import type { ReactNode } from 'react';
import { money } from '../../format';
import { List } from '../../parts/list/list';
import { Offers } from '../../parts/offers';

export function Requests(): ReactNode {
  return (
    <List
      of="listRequests"
      title="Refunds, write-offs and undoings that need a second person"
      prefix="requests."
      // Those that wait stand first, and the newest first among them.
      sort="-status"
      size={20}
      shown={['number', 'description', 'moves', 'actor', 'reason', 'status', 'decidedBy']}
      cells={{
        moves: ({ moves }) =>
          moves.map(({ amount, currency }) => (
            <div key={currency} className="whole">
              {money(amount)} {currency}
            </div>
          )),
      }}
      extra={() => ({ Decision: (request) => <Offers on="request" subject={request} /> })}
      keyOf={({ number }) => String(number)}
      empty="Nothing has needed one."
    />
  );
}
