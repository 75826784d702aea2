export const FINANCE_TABS = {
  '/finance': 'Invoices',
  '/finance/mail': 'Mail',
  '/finance/payments': 'Payments',
  '/finance/ageing': 'Ageing',
  '/finance/open-items': 'Open items',
  '/finance/collateral': 'Collateral',
  '/finance/journal': 'Journal',
};
