"""Answers the JSON list of queries on standard input from RECORDS, which is indexed in FOLDER the first time.

Usage: ask_tantivy.py RECORDS FOLDER [LANGUAGE]. Words lose their accents and are stemmed, any one of them will do,
and the title counts three times. A query that finds nothing is tried again, allowing slips in its unstemmed words.
"""

import json
import re
import sys
from pathlib import Path

import tantivy

DEPTH = 10
TITLE_BOOST = 3.0
WHOLE = "_whole"


def analyzers(language: str) -> dict[str, tantivy.TextAnalyzer]:
    def lower_case() -> tantivy.TextAnalyzerBuilder:
        return tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.simple()).filter(tantivy.Filter.lowercase())

    fold = tantivy.Filter.ascii_fold()
    return {"stems": lower_case().filter(tantivy.Filter.stemmer(language)).filter(fold).build(), "folded": lower_case().filter(fold).build()}


def open_index(records: list[dict[str, str]], fields: list[str], folder: str, language: str) -> tantivy.Index:
    is_new = not tantivy.Index.exists(folder)
    schema = tantivy.SchemaBuilder()
    schema.add_text_field("id", stored=True, tokenizer_name="raw")
    for field in fields:
        schema.add_text_field(field, tokenizer_name="stems")
        schema.add_text_field(field + WHOLE, tokenizer_name="folded")
    index = tantivy.Index(schema.build(), folder)
    for name, analyzer in analyzers(language).items():
        index.register_tokenizer(name, analyzer)
    if is_new:
        writer = index.writer(num_threads=1)
        for record in records:
            writer.add_document(tantivy.Document(**record, **{field + WHOLE: record[field] for field in fields}))
        writer.commit()
        index.reload()
    return index


def queries(index: tantivy.Index, words: str, fields: list[str]) -> list[tantivy.Query]:
    """In the order in which they are tried."""
    whole = [field + WHOLE for field in fields]

    def with_slips(distance: int) -> tantivy.Query:
        fuzzy = {field: (False, distance, True) for field in whole}
        return index.parse_query(words, whole, field_boosts={"title" + WHOLE: TITLE_BOOST}, fuzzy_fields=fuzzy)

    return [index.parse_query(words, fields, field_boosts={"title": TITLE_BOOST}), with_slips(1), with_slips(2)]


def main() -> None:
    records = [json.loads(line) for line in Path(sys.argv[1]).read_text().split("\n")]
    fields = [key for key in records[0] if key != "id"]
    index = open_index(records, fields, sys.argv[2], sys.argv[3] if len(sys.argv) > 3 else "english")
    searcher = index.searcher()
    answers = []
    for text in json.load(sys.stdin):
        for query in queries(index, " ".join(re.findall(r"\w+", text.lower())), fields):
            found = searcher.search(query, DEPTH, count=True)
            if found.count:
                break
        answers.append({"total": found.count, "ids": [searcher.doc(place)["id"][0] for _, place in found.hits]})
    json.dump(answers, sys.stdout)


if __name__ == "__main__":
    main()
