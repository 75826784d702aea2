import type { Content } from 'pdfmake/interfaces.js';
import type { Party, Settings } from '#book/settings';
import { Currency, grouped, isZero, type Money } from '#core';
import type { OpenItem } from '#finance/cash';
import { ACCENT, amounts, type Column, GREY, type Paper, wrapped } from '#platform/pdf';

export function sizeFor(currency: string | undefined): Paper['size'] {
  return currency === 'USD' || currency === 'CAD' ? 'LETTER' : 'A4';
}

function party(label: string, name: string | undefined, ...details: (string | undefined)[]): Content {
  if (name === undefined) return '';
  const lines = details.flatMap((detail) => detail?.split(';') ?? []).map((line) => wrapped(line.trim(), 40));
  return [{ text: label, color: GREY }, { ...wrapped(name, 34), bold: true, fontSize: 10.5 }, ...lines];
}

/** The title, and who writes to whom. */
export function letterhead(title: string, subtitle: string, payer: Party, settings: Settings): Content[] {
  const taxId = (id: string | undefined): string | undefined => id && `Tax ID ${id}`;
  return [
    { text: title, fontSize: 20, bold: true, color: ACCENT },
    { text: subtitle, color: GREY, fontSize: 10.5, margin: [0, 0, 0, 14] },
    {
      columnGap: 24,
      margin: [0, 0, 0, 12],
      columns: [
        party('To', payer.name, payer.address, payer.contact, taxId(payer.taxId)),
        party('From', settings.issuerName, settings.issuerAddress, settings.issuerContact, taxId(settings.issuerTaxId)),
      ],
    },
  ];
}

/** The box with what is to be paid. Its heading says by whom, so the amounts have no sign. */
export function headline(
  heading: string,
  lines: (string | undefined)[],
  sums: { amount: string; currency: string }[],
): Content {
  const figures = sums.map(({ amount, currency }) => `${currency} ${grouped(amount.replace('-', ''))}`);
  const cells: Content[] = [
    [{ text: heading, bold: true, fontSize: 11 }, ...lines.flatMap((line) => (line ? wrapped(line, 50) : []))],
    figures.map((text) => ({ text, bold: true, fontSize: 16, alignment: 'right', noWrap: true })),
  ];
  return {
    table: { widths: ['*', 'auto'], body: [cells.map((cell) => ({ stack: [cell], fillColor: '#eef2f7', margin: 8 }))] },
    layout: { defaultBorder: false },
  };
}

export function headingOf(amount: string): string {
  if (isZero(amount)) return 'Nothing is due';
  return amount.startsWith('-') ? 'Amount in your favour' : 'Amount due';
}

/** A sign tells a reader nothing of who pays, so each side has a column. */
export const SIDES: Column[] = [amounts('Due from you', 76), amounts('Due to you', 76)];

export function onItsSide(amount: Money, currency: Currency): [string, string] {
  return amount < 0n ? ['', currency.format(-amount)] : [currency.format(amount), ''];
}

export function balanceOnItsSide({
  balance,
  currency: code,
}: Pick<OpenItem, 'balance' | 'currency'>): [string, string] {
  const currency = Currency.of(code);
  return onItsSide(currency.parse(balance), currency);
}

export function titleOfItem({ number, oldNumber, prefix = '', amount }: OpenItem): string {
  if (number === null) return 'Held on account';
  return `${amount!.startsWith('-') ? 'Credit note' : 'Invoice'} ${oldNumber ?? prefix + number}`;
}
