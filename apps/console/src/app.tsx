import { lazy, type ReactNode } from 'react';
import { Route, Routes } from 'react-router';
import { problemOf, useQuery } from './api';
import { Access } from './pages/access';
import { Audit } from './pages/audit';
import { Contracts } from './pages/contracts';
import { Ageing } from './pages/finance/ageing';
import { Collateral } from './pages/finance/collateral';
import { Invoice } from './pages/finance/invoice';
import { Invoices } from './pages/finance/invoices';
import { Journal } from './pages/finance/journal';
import { Mail } from './pages/finance/mail';
import { Payments } from './pages/finance/payments';
import { Import } from './pages/import/import';
import { Plans } from './pages/plans';
import { Reconciliation } from './pages/reconciliation';
import { Approvals } from './pages/runs/approvals';
import { Jobs } from './pages/runs/jobs';
import { Run } from './pages/runs/run';
import { Runs } from './pages/runs/runs';
import { Settings } from './pages/settings';
import { SignIn, Welcome } from './pages/sign-in';
import { EndorseContract, NewContract } from './pages/terms/contract-form';
import { Today } from './pages/today';
import { Loaded } from './parts/loaded';
import { Page } from './parts/page';
import { Shell } from './shell';

// These bring the chart library with them.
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
        <Route path="new-contract" element={<NewContract />} />
        <Route path="contracts/:id/endorse" element={<EndorseContract />} />
        <Route path="contracts/:id/:tab?" element={<Contract />} />
        <Route path="import" element={<Import />} />
        <Route path="runs" element={<Runs />} />
        <Route path="runs/approvals" element={<Approvals />} />
        <Route path="runs/jobs" element={<Jobs />} />
        <Route path="runs/:id" element={<Run />} />
        <Route path="finance" element={<Invoices />} />
        <Route path="finance/invoices/:number" element={<Invoice />} />
        <Route path="finance/mail" element={<Mail />} />
        <Route path="finance/collateral" element={<Collateral />} />
        <Route path="finance/payments" element={<Payments />} />
        <Route path="finance/ageing" element={<Ageing />} />
        <Route path="finance/journal" element={<Journal />} />
        <Route path="audit" element={<Audit />} />
        <Route path="pricing" element={<Pricing />} />
        <Route path="capital" element={<Capital />} />
        <Route path="capital/:number" element={<Snapshot />} />
        <Route path="settings" element={<Settings />} />
        <Route path="access" element={<Access />} />
        <Route path="*" element={<Page title="Not found">There is no such page. Choose one from the menu.</Page>} />
      </Route>
    </Routes>
  );
}
