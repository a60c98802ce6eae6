// Finds a query's words in a text, whatever their case and accents.

const WORD = /[\p{L}\p{N}\p{M}]+/gu;
/** Scripts written without spaces, where a match may start anywhere. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
/** A shorter word must match whole, or "a" would mark half the page. */
const SHORTEST_PREFIX = 3;

function fold(text: string) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

/** `text` in pieces, of which every second is a match. */
export function splitAtMatches(text: string, query: string) {
  const terms: string[] = query.match(WORD) ?? [];
  // Less its s, since an index finds the singular too.
  const folded = terms.map((term) => fold(term).replace(/(?<=...)s$/, ""));
  const pieces: string[] = [];
  let done = 0;
  const mark = (start: number, length: number) => {
    if (start < done) return;
    pieces.push(text.slice(done, start), text.slice(start, (done = start + length)));
  };
  for (const { 0: word, index } of terms.length ? text.matchAll(WORD) : []) {
    const inside = terms.find((term) => UNSPACED.test(term) && word.includes(term));
    const own = fold(word);
    if (inside) mark(index + word.indexOf(inside), inside.length);
    else if (folded.some((term) => (term.length < SHORTEST_PREFIX ? own === term : own.startsWith(term)))) mark(index, word.length);
  }
  return [...pieces, text.slice(done)];
}
