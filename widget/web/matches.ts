// Finds a query's words in a text, whatever their case and accents.

const WORD = /[\p{L}\p{N}\p{M}]+/gu;
/** A word or a phrase, after any `NOT` or minus, and any field's name. */
const TERM = /(NOT\s+|-)?(?:(?:\p{L}[^\s:"“]*|["“][^"”]*["”]):)?(["“][^"“”]*["”]?|\S+)/gu;
/** Scripts written without spaces, where a match may start anywhere. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
/** A shorter word must match whole, or "a" would mark half the page. */
const SHORTEST_PREFIX = 3;
const MOST_TELLING = 3;

/** The query without its operators, its fields' names and what it excludes. */
function sought(query: string) {
  return query.replace(TERM, (_, not, term) => (not || /^(OR|AND|NOT)$/.test(term) ? "" : ` ${term}`));
}

/** Those worth a search of their own: the longest, since a language's small words are short ones. */
export function tellingWords(query: string, shortest: number) {
  const isOffered = (word: string) => word !== query && new Blob([word]).size >= Math.max(shortest, 3) && !/^(the|and)$/.test(word);
  const words = [...new Set(sought(query).split(/[ "“”]/))].filter(isOffered);
  const longest = [...words].sort((one, other) => one.length - other.length).slice(-MOST_TELLING);
  return words.filter((word) => longest.includes(word));
}

function fold(text: string) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

/** `text` in pieces, of which every second is a match. */
export function splitAtMatches(text: string, query: string) {
  const terms: string[] = sought(query).match(WORD) ?? [];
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
