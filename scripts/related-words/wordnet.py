"""What WordNet says of a word: its kin, its opposites, and whether it names a people, faith or disability."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path

Key = tuple[str, str]

FILES = {"n": "noun", "v": "verb", "a": "adj"}
PEOPLE_FILE = 18
# A word, and a phrase from the definition of the sense that is meant. Every kind of these is left out.
SENSITIVE_ROOTS = [
    ("person_of_color", ""), ("white", "Caucasoid race"), ("black", "dark skin"), ("ethnic_group", ""),
    ("race", "genetic stock"), ("primitive", "early stage of civilization"), ("native", "indigenous person"),
    ("religious_person", ""), ("nonreligious_person", ""), ("spiritual_leader", ""), ("religion", ""),
    ("place_of_worship", ""), ("sacred_text", ""), ("disability", "unable to perform"),
    ("handicapped_person", ""), ("mental_illness", ""), ("mental_disorder", ""), ("retardation", "intellectual"),
    ("simpleton", ""), ("lunatic", "insane person"), ("homosexual", "someone who"), ("sexual_orientation", ""),
]
SLUR_DOMAINS = {"ethnic_slur", "disparagement", "derogation", "obscenity"}
SLUR_PHRASES = ["offensive term", "offensive name", "derogatory", "disparaging term", "ethnic slur"]


@dataclass
class Sense:
    file_number: int
    names: list[str]
    links: list[tuple[str, Key]]
    definition: str

    def linked(self, *symbols: str) -> list[Key]:
        return [key for symbol, key in self.links if symbol in symbols]


def parse(line: str) -> Sense:
    data, definition = line.split("|", 1)
    _, file_number, _, count, *rest = data.split()
    names_end = 2 * int(count, 16)
    links = rest[names_end + 1 :][: 4 * int(rest[names_end])]
    return Sense(
        file_number=int(file_number),
        names=[name.split("(")[0] for name in rest[:names_end:2]],
        links=[(links[at], (links[at + 2].replace("s", "a"), links[at + 1])) for at in range(0, len(links), 4)],
        definition=definition,
    )


class WordNet:
    def __init__(self, folder: Path) -> None:
        self.senses: dict[Key, Sense] = {}
        self.by_word: dict[str, list[Key]] = defaultdict(list)
        for kind, name in FILES.items():
            for line in (folder / f"data.{name}").read_text().splitlines():
                if not line.startswith(" "):
                    self.senses[kind, line[:8]] = parse(line)
        for key, sense in self.senses.items():
            for name in sense.names:
                self.by_word[name.lower()].append(key)

    def words(self) -> set[str]:
        """Those that are not only proper names."""
        return {name for sense in self.senses.values() for name in sense.names if name.isalpha() and name.islower()}

    def follow(self, keys: list[Key], *symbols: str) -> list[Key]:
        return [other for key in keys for other in self.senses[key].linked(*symbols) if other in self.senses]

    def names(self, keys: list[Key]) -> set[str]:
        return {name.lower() for key in keys for name in self.senses[key].names}

    def kin(self, word: str) -> set[str]:
        own = self.by_word[word]
        return self.names(own + self.follow(own, "@", "~", "&", "+"))

    @cache
    def opposites(self, word: str) -> frozenset[str]:
        own = self.by_word[word]
        # An adjective such as "chilly" has its opposite through "cold", and a noun such as "sadness" through "sad".
        heads = own + self.follow([key for key in own if not self.senses[key].linked("!")], "&", "+")
        against = self.follow(heads, "!")
        return frozenset(self.names(against + self.follow(against, "&", "+")) - self.names(own))

    @cache
    def slurs(self) -> frozenset[str]:
        def is_slur(key: Key) -> bool:
            has_domain = bool(self.names(self.follow([key], ";u")) & SLUR_DOMAINS)
            return has_domain or any(phrase in self.senses[key].definition for phrase in SLUR_PHRASES)

        return frozenset(self.names([key for key in self.senses if is_slur(key)]))

    def sensitive(self) -> set[str]:
        level = [key for word, phrase in SENSITIVE_ROOTS for key in self.by_word[word] if phrase in self.senses[key].definition]
        found: list[Key] = []
        while level:
            found += level
            level = self.follow(level, "~")
        # A people's name has a capital, and is no one person's.
        peoples = [
            key
            for key, sense in self.senses.items()
            if sense.file_number == PEOPLE_FILE and sense.names[0].istitle() and not sense.linked("@i")
        ]
        adjectives = [key for key in self.follow(found, "+") if key[0] == "a"]
        # A common word may have such a sense far down its list, as "house" has.
        is_rare_sense = lambda word: len(self.by_word[word]) > 6
        return {word for word in self.names(found + peoples + adjectives) if not is_rare_sense(word)} | self.slurs()
