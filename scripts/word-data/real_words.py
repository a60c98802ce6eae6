"""Makes index/data/real-words.bin and compound-parts.bin: Bloom filters, which index/src/lexicon.rs reads."""

import subprocess
from pathlib import Path

from wordfreq import top_n_list

from common import DATA, HERE, dictionary, fold, hash_of, words, words_of
from names import name_words
from wordnet import WordNet

BUCKETS = 128
PROBES = 10
BITS_PER_WORD = 14
LISTS = {"de": "ngerman", "fr": "french", "nl": "dutch", "es": "spanish", "it": "italian", "sv": "swedish"}
COMPOUNDING = ["de", "nl", "sv"]
# By rank in a language. Among the commonest, a form counts even if its dictionary lists only base words.
COMMONEST = 12_000
EVERYDAY_RANK = 50_000
PARTS_RANK = 150_000
# A longer word that is one slip from another is mostly a spelling of it.
LONGEST_OBSCURE = 11
LONGEST_WELSH = 8
LONGEST_PART = 12


def folded(written: list[str] | set[str]) -> set[str]:
    return {word for word in map(fold, written) if word.isalpha() and len(word) > 1}


def english() -> set[str]:
    return folded([word for name in ("american-english", "british-english") for word in dictionary(name) if word.islower()])


def foreign() -> set[str]:
    found: set[str] = set()
    for language, name in LISTS.items():
        ranked = top_n_list(language, EVERYDAY_RANK)
        found |= folded(ranked[:COMMONEST]) | (folded(ranked) & folded(dictionary(name)))
    welsh = subprocess.check_output(["aspell", "-d", "cy", "--encoding=utf-8", "dump", "master"], text=True)
    return found | folded(top_n_list("ar", 2 * COMMONEST)) | {word for word in folded(welsh.split()) if len(word) <= LONGEST_WELSH}


def delicate(wordnet: WordNet) -> set[str]:
    own = words_of(HERE / "delicate.txt") | words_of(HERE / "names.txt")
    return folded(own | {word + "s" for word in own} | wordnet.sensitive())


def names(wordnet: WordNet) -> set[str]:
    return folded({word for name in wordnet.proper_names() for word in words(name)} | name_words())


def obscure() -> set[str]:
    listed = [word for name in ("american-english-huge", "british-english-huge") for word in dictionary(name)]
    capitalised = [word for word in dictionary("american-english-insane") if word.istitle()]
    return {word for word in folded(listed + capitalised + dictionary("spanish")) if len(word) <= LONGEST_OBSCURE}


def write(path: Path, kinds: dict[str, set[str]], buckets: int) -> None:
    size = sum(map(len, kinds.values())) * BITS_PER_WORD // 8 // buckets
    data = bytearray(size * buckets)
    for kind, members in kinds.items():
        for word in members:
            start, value = hash_of(word) % 2**32 % buckets * size, hash_of(kind + word)
            for probe in range(PROBES):
                bit = (value + probe * (value >> 32)) % 2**32 % (8 * size)
                data[start + bit // 8] |= 1 << bit % 8
    path.write_bytes(data)
    print(path.name, {kind: len(members) for kind, members in kinds.items()}, len(data), "bytes")


def main() -> None:
    wordnet = WordNet(Path("/usr/share/wordnet"))
    # A word is only of the first kind that has it.
    kinds = {"d": delicate(wordnet), "e": english(), "n": names(wordnet), "f": foreign(), "o": obscure()}
    taken: set[str] = set()
    for members in kinds.values():
        members -= taken
        taken |= members
    write(DATA / "real-words.bin", kinds, BUCKETS)
    parts = {code: folded(top_n_list(code, PARTS_RANK)) & folded(dictionary(LISTS[code])) for code in COMPOUNDING}
    write(DATA / "compound-parts.bin", {code: {word for word in own if len(word) <= LONGEST_PART} for code, own in parts.items()}, 1)


if __name__ == "__main__":
    main()
