import { brokenLinks } from '#rules/rating';
import { checked, faultsOf, treaty } from '../support/terms.js';

it.each([
  [{ reinstatements: [1] }, /reinstatements: It means nothing without limit/],
  [{ share: 1.2 }, /share: 1.2 is out of range/],
  [
    {
      participants: [
        { name: 'A', share: 0.7 },
        { name: 'B', share: 0.4 },
      ],
    },
    /110%, which is above 100%/,
  ],
  [{ participants: [{ name: 'A', share: 0.7 }] }, /set share to 0.7/],
  [
    {
      slidingScale: [
        [0.7, 0.2],
        [0.5, 0.3],
      ],
    },
    /slidingScale: It is out of order/,
  ],
  [
    {
      slidingScale: [
        [0.2, 0.5],
        [0.3, 0.7],
      ],
    },
    /commission rises with the losses/,
  ],
  [{ swing: { loading: 1 } }, /premium and swing contradict/],
  [{ rate: 0.1 }, /rate: It means nothing without subjectPremium/],
  [{ limit: 5, unlimitedReinstatements: true }, /no rate to repeat/],
  [{ limit: 5, reinstatements: [1], reinstatementTime: 'days', coverBasis: 'risks-attaching' }, /reinstatementTime/],
  [{ corridor: { from: 0.8, to: 0.7 } }, /corridor/],
  [{ carryForwardFrom: 'P' }, /nothing without slidingScale or profitCommission/],
  [{ subjectContracts: ['P'] }, /Only a ceded treaty/],
])('refuses %j', (terms, message) => {
  expect(faultsOf(treaty(terms))).toMatch(message);
});

it.each([
  [
    [
      { id: 'A', carryForwardFrom: 'B' },
      { id: 'B', carryForwardFrom: 'A' },
    ],
    /loop: A → B → A/,
  ],
  [[{ id: 'A', carryForwardFrom: 'Z' }], /no contract Z/],
  [
    [
      { id: 'A', carryForwardFrom: 'B' },
      { id: 'B', currency: 'EUR' },
    ],
    /B is in EUR/,
  ],
  [
    [
      { id: 'A', carryForwardFrom: 'P' },
      { id: 'B', carryForwardFrom: 'P' },
      { id: 'P', effective: '2022-01-01' },
    ],
    /count twice/,
  ],
])('refuses the links %j', (years, message) => {
  const all = new Map(years.map((year) => [year.id, checked(treaty({ profitCommission: { share: 0.2 }, ...year }))]));
  expect(brokenLinks(all)[0].message).toMatch(message);
});
