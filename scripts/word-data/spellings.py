"""Makes index/data/spellings.txt. A line is two ways to spell one English word, as "louver louvre"."""

from difflib import SequenceMatcher
from itertools import combinations
from pathlib import Path

from common import DATA, HERE, dictionary, words_of
from wordnet import WordNet

SHORTEST = 4
MOST_CHANGED = 2
# Of each word's uses, the share that must be in senses that the other has too.
LEAST_SHARED = 0.5
SPELLING_CHANGES = {
    frozenset(pair.split("="))
    for pair in "c=k s=z c=s i=y e=a a=o e=i o=u ph=f que=k que=ck c=ck k=ck q=k j=g w=u e= u= h= l= a= o= me= te= ue= k= r=".split()
}


def is_a_respelling(word: str, other: str) -> bool:
    if sorted(word) == sorted(other):
        return word.replace("re", "er") == other.replace("re", "er")
    edits = [edit for edit in SequenceMatcher(None, word, other).get_opcodes() if edit[0] != "equal"]
    changes = [(word[a:b], other[c:d]) for _, a, b, c, d in edits]
    is_doubling = lambda old, new: len(old + new) == 1 and (old + new) * 2 in word + " " + other
    return len(changes) <= MOST_CHANGED and all(frozenset(change) in SPELLING_CHANGES or is_doubling(*change) for change in changes)


def main() -> None:
    wordnet = WordNet(Path("/usr/share/wordnet"))
    listed = {word for name in ("american-english-huge", "british-english-huge") for word in dictionary(name) if word.isalpha()}
    left_out = wordnet.slurs() | words_of(DATA / "never-offered.txt") | words_of(HERE / "names.txt")

    def mostly_means(word: str, other: str) -> bool:
        uses = {key: count for key, count in wordnet.uses[word].items() if key in wordnet.senses and word in wordnet.senses[key].names}
        return sum(count for key, count in uses.items() if key in wordnet.uses[other]) >= LEAST_SHARED * sum(uses.values())

    pairs = set()
    for sense in wordnet.senses.values():
        names = sorted({name for name in sense.names if name.islower() and name in listed and name not in left_out and len(name) >= SHORTEST})
        alike = (pair for pair in combinations(names, 2) if is_a_respelling(*pair))
        pairs.update(pair for pair in alike if mostly_means(*pair) and mostly_means(*reversed(pair)))
    # The endings in -ise are a rule of the language's own.
    lines = [f"{word} {other}\n" for word, other in sorted(pairs) if word.replace("is", "iz") != other.replace("is", "iz")]
    (DATA / "spellings.txt").write_text("".join(lines))
    print(len(lines), "pairs")


if __name__ == "__main__":
    main()
