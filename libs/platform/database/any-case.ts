/**
 * A pattern for `~` that finds a text in any case. Each letter is spelt out both ways, as the database's own idea of case
 * depends on its locale.
 */
export function anyCase(text: string): string {
  const literal = (part: string): string => part.replace(/[\\^$.|?*+()[\]{}]/g, '\\$&');
  return Array.from(text, (letter) => {
    const forms = [...new Set([letter, letter.toLowerCase(), letter.toUpperCase()])];
    return forms.length === 1 ? literal(letter) : `(?:${forms.join('|')})`;
  }).join('');
}
