export const FINANCE_TABS = {
  '/finance': 'Invoices',
  '/finance/mail': 'Mail',
  '/finance/payments': 'Payments',
  '/finance/ageing': 'Ageing',
  '/finance/collateral': 'Collateral',
  '/finance/journal': 'Journal and close',
};
