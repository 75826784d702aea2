import { z } from 'zod';
import { line, quote } from '#core';

const MAX_ADDRESSES = 20;
// Only the plain form, as an address is the one thing typed by a user that stands in a message's header.
const ADDRESS = /^[\w%&'+=-]+(?:\.[\w%&'+=-]+)*@[a-z\d](?:[a-z\d-]*[a-z\d])?(?:\.[a-z\d](?:[a-z\d-]*[a-z\d])?)*$/i;

export const emailSchema = line(254).refine((text) => ADDRESS.test(text) && !text.includes('=?'), {
  error: ({ input }) =>
    `${quote(String(input))} is not an e-mail address. Give it plainly and without a name, such as ap@example.com.`,
});

function separated(given: unknown): unknown {
  const texts: unknown[] = [given].flat();
  return texts.flatMap((text) => (typeof text === 'string' ? text.split(/[;,]/).filter((part) => part.trim()) : text));
}

/** A list, or one text with semicolons or commas between the addresses. */
export const emailsSchema = z.preprocess(
  separated,
  z
    .array(emailSchema)
    .min(1, 'It is empty. Give an address, or unset it.')
    .max(MAX_ADDRESSES, `Give at most ${MAX_ADDRESSES} addresses.`)
    .overwrite((all) => [...new Map(all.map((address) => [address.toLowerCase(), address])).values()]),
);
