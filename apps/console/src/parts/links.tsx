import { Anchor, Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, NavLink } from 'react-router';
import { contractPath, payerPath, searchOf, useKnownAt } from '../address';

interface Target {
  to: string;
  search?: Record<string, string | number | boolean | string[] | undefined>;
  children: ReactNode;
}

/** Every link keeps the instant that the console is turned back to. */
function useTarget({ to, search }: Omit<Target, 'children'>): string {
  const query = searchOf({ knownAt: useKnownAt(), ...search }).toString();
  return query ? `${to}?${query}` : to;
}

export function To({ children, ...target }: Target): ReactNode {
  return (
    <Anchor component={Link} to={useTarget(target)} inherit>
      {children}
    </Anchor>
  );
}

export function ButtonTo({ children, primary, ...target }: Target & { primary?: boolean }): ReactNode {
  return (
    <Button component={Link} to={useTarget(target)} variant={primary ? 'filled' : 'default'}>
      {children}
    </Button>
  );
}

export function NavTo({ children, end, ...target }: Target & { end: boolean }): ReactNode {
  return (
    <NavLink to={useTarget(target)} end={end}>
      {children}
    </NavLink>
  );
}

export function ToContract({ id }: { id: string | null | undefined }): ReactNode {
  return id ? <To to={contractPath(id)}>{id}</To> : null;
}

export function ToPayer({ name }: { name: string }): ReactNode {
  return (
    <span className="name">
      <To to={payerPath(name)}>{name}</To>
    </span>
  );
}

/** A document that was taken over has no page. */
export function ToInvoice({
  number,
  prefix,
  oldNumber,
}: {
  number: number | null | undefined;
  prefix?: string;
  oldNumber?: string;
}): ReactNode {
  if (oldNumber) return `Old no. ${oldNumber}`;
  return number ? (
    <To to={`/finance/invoices/${number}`}>
      No. {prefix}
      {number}
    </To>
  ) : null;
}

export function Download({ children, ...target }: Target): ReactNode {
  return (
    <Button component="a" href={useTarget(target)} download variant="default">
      {children}
    </Button>
  );
}

/** A whole list as a file, under the filters of the view. */
export function Exports({ list, search }: { list: string; search?: Target['search'] }): ReactNode {
  return ['csv', 'xlsx'].map((format) => (
    <Download key={format} to={`/v1/exports/${list}`} search={{ ...search, format }}>
      Export {format}
    </Download>
  ));
}

/** An issued document never changes, so it takes no instant. */
export function Documents({ number }: { number: number }): ReactNode {
  return (
    <span className="whole">
      <Anchor
        href={`/v1/invoices/${number}/document`}
        download
        inherit
        underline="always"
        aria-label={`PDF of no. ${number}`}
      >
        PDF
      </Anchor>{' '}
      <Anchor
        href={`/v1/invoices/${number}/document?format=xlsx`}
        download
        inherit
        underline="always"
        ml={6}
        aria-label={`xlsx of no. ${number}`}
      >
        xlsx
      </Anchor>
    </span>
  );
}
