import { lazy, type ReactNode } from 'react';
import { Route, Routes } from 'react-router';
import { problemOf, useQuery } from './api';
import { Access } from './pages/access';
import { Audit } from './pages/audit';
import { Assumptions } from './pages/capital/assumptions';
import { Close } from './pages/close/close';
import { Contracts } from './pages/contracts';
import { Ageing } from './pages/finance/ageing';
import { Collateral } from './pages/finance/collateral';
import { Invoices } from './pages/finance/invoices';
import { Journal } from './pages/finance/journal';
import { Mail } from './pages/finance/mail';
import { OpenItems } from './pages/finance/open-items';
import { Payments } from './pages/finance/payments';
import { Import } from './pages/import/import';
import { Payer } from './pages/payers/payer';
import { Payers } from './pages/payers/payers';
import { Plans } from './pages/plans';
import { Reconciliation } from './pages/reconciliation';
import { Adjustments, Approvals } from './pages/runs/approvals';
import { Jobs } from './pages/runs/jobs';
import { Run } from './pages/runs/run';
import { Runs } from './pages/runs/runs';
import { Settings } from './pages/settings';
import { SignIn, Welcome } from './pages/sign-in';
import { Takeover } from './pages/takeover';
import { Today } from './pages/today';
import { Loaded } from './parts/loaded';
import { Page } from './parts/page';
import { Shell } from './shell';

// These bring the libraries for charts and formulas with them.
const ContractForm = lazy(() => import('./pages/terms/contract-form'));
const Invoice = lazy(() => import('./pages/finance/invoice'));
const Contract = lazy(() => import('./pages/contract/contract'));
const Pricing = lazy(() => import('./pages/pricing/pricing'));
const Capital = lazy(() => import('./pages/capital/capital'));
const Snapshot = lazy(() => import('./pages/capital/snapshot'));

function SignedIn(): ReactNode {
  const me = useQuery('get', '/v1/me', undefined, { staleTime: 60_000 });
  if (me.error && problemOf(me.error).status === 401) return <SignIn />;
  return me.data ? <Shell /> : <Loaded query={me}>{() => null}</Loaded>;
}

export function App(): ReactNode {
  return (
    <Routes>
      <Route path="welcome" element={<Welcome />} />
      <Route element={<SignedIn />}>
        <Route index element={<Today />} />
        <Route path="contracts" element={<Contracts />} />
        <Route path="plans" element={<Plans />} />
        <Route path="reconciliation" element={<Reconciliation />} />
        <Route path="new-contract" element={<ContractForm />} />
        <Route path="contracts/:id/endorse" element={<ContractForm endorses />} />
        <Route path="contracts/:id/:tab?" element={<Contract />} />
        <Route path="import" element={<Import />} />
        <Route path="runs" element={<Runs />} />
        <Route path="runs/approvals" element={<Approvals />} />
        <Route path="runs/adjustments" element={<Adjustments />} />
        <Route path="runs/jobs" element={<Jobs />} />
        <Route path="runs/:id" element={<Run />} />
        <Route path="finance" element={<Invoices />} />
        <Route path="finance/invoices/:number" element={<Invoice />} />
        <Route path="finance/mail" element={<Mail />} />
        <Route path="finance/collateral" element={<Collateral />} />
        <Route path="finance/payments" element={<Payments />} />
        <Route path="finance/ageing" element={<Ageing />} />
        <Route path="finance/journal" element={<Journal />} />
        <Route path="finance/open-items" element={<OpenItems />} />
        <Route path="payers" element={<Payers />} />
        <Route path="payers/:id/:tab?" element={<Payer />} />
        <Route path="close" element={<Close />} />
        <Route path="takeover/:step?" element={<Takeover />} />
        <Route path="audit" element={<Audit />} />
        <Route path="pricing" element={<Pricing />} />
        <Route path="capital" element={<Capital />} />
        <Route path="capital/assumptions" element={<Assumptions />} />
        <Route path="capital/:number" element={<Snapshot />} />
        <Route path="settings" element={<Settings />} />
        <Route path="access" element={<Access />} />
        <Route path="*" element={<Page title="Not found">There is no such page. Choose one from the menu.</Page>} />
      </Route>
    </Routes>
  );
}
