"""Answers the JSON list of queries on standard input from RECORDS, which is indexed in FOLDER the first time.

Usage: ask_tantivy.py RECORDS FOLDER. Words have English stems, and any one of them will do.
"""

import json
import re
import sys
from pathlib import Path

import tantivy

DEPTH = 10


def open_index(records: list[dict[str, str]], fields: list[str], folder: str) -> tantivy.Index:
    if tantivy.Index.exists(folder):
        return tantivy.Index.open(folder)
    schema = tantivy.SchemaBuilder()
    schema.add_text_field("id", stored=True, tokenizer_name="raw")
    for field in fields:
        schema.add_text_field(field, tokenizer_name="en_stem")
    index = tantivy.Index(schema.build(), folder)
    writer = index.writer(num_threads=1)
    for record in records:
        writer.add_document(tantivy.Document(**record))
    writer.commit()
    index.reload()
    return index


def main() -> None:
    records = [json.loads(line) for line in Path(sys.argv[1]).read_text().split("\n")]
    fields = [key for key in records[0] if key != "id"]
    index = open_index(records, fields, sys.argv[2])
    searcher = index.searcher()
    answers = []
    for text in json.load(sys.stdin):
        words = " ".join(re.findall(r"\w+", text.lower()))
        found = searcher.search(index.parse_query(words, fields), DEPTH, count=True)
        answers.append({"total": found.count, "ids": [searcher.doc(place)["id"][0] for _, place in found.hits]})
    json.dump(answers, sys.stdout)


if __name__ == "__main__":
    main()
