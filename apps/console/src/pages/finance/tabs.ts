export const FINANCE_TABS = {
  '/finance': 'Invoices',
  '/finance/payments': 'Payments',
  '/finance/ageing': 'Ageing',
  '/finance/journal': 'Journal and close',
};
