"""What WordNet says of a word: whether it names a thing that can be seen, its kin, and whether it is delicate."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path

Key = tuple[str, str]

FILES = {"n": "noun", "v": "verb", "a": "adj"}
PEOPLE_FILE = 18
GROUPS_FILE = 14
PLACES_FILE = 15
# Animals, artifacts, food, places, natural objects, plants and substances.
VISIBLE_FILES = {5, 6, 13, PLACES_FILE, 17, 20, 27}
# Scenes and signs, which are filed among phenomena, times and messages.
VISIBLE_ROOTS = [
    ("atmospheric_phenomenon", ""), ("geological_phenomenon", ""), ("time_of_day", "clock time"),
    ("light", "visual sensation"), ("eruption", "steam and volcanic"), ("sign", "public display"),
]
# Filed among those, but standing for a condition or a belief.
UNSEEN_ROOTS = [
    ("microorganism", ""), ("drug", "medicine or narcotic"), ("contraceptive", ""), ("instrument_of_execution", ""),
    ("instrument_of_torture", ""), ("instrument_of_punishment", ""), ("prosthesis", ""), ("penal_institution", ""),
    ("hospital", "health facility"), ("idol", "material effigy"), ("vestment", ""), ("body_substance", ""),
    ("place_of_worship", ""), ("religious_residence", ""), ("hominid", ""), ("imaginary_place", ""),
]
# The share of a word's uses as a noun that must be of visible things, and of all its uses.
LEAST_SHARE_OF_NOUN = 0.55
LEAST_SHARE_OF_ALL = 0.35
# A word, and a phrase from the definition of the sense that is meant. Every kind of these is left out.
SENSITIVE_ROOTS = [
    ("person_of_color", ""), ("white", "Caucasoid race"), ("black", "dark skin"), ("ethnic_group", ""),
    ("race", "genetic stock"), ("primitive", "early stage of civilization"), ("native", "indigenous person"),
    ("religious_person", ""), ("nonreligious_person", ""), ("spiritual_leader", ""), ("religion", ""),
    ("place_of_worship", ""), ("sacred_text", ""), ("disability", "unable to perform"),
    ("handicapped_person", ""), ("mental_illness", ""), ("mental_disorder", ""), ("retardation", "intellectual"),
    ("simpleton", ""), ("lunatic", "insane person"), ("homosexual", "someone who"), ("sexual_orientation", ""),
    ("religious_holiday", ""), ("religious_festival", ""),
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
        # A sense counts for its uses in WordNet's tagged texts, and a little for being early in the word's list.
        self.uses: dict[str, dict[Key, float]] = defaultdict(dict)
        for line in (folder / "index.sense").read_text().splitlines():
            sense_key, offset, rank, count = line.split()
            word, rest = sense_key.split("%")
            kind = "nvara"[int(rest[0]) - 1]
            self.uses[word][kind, offset] = (int(count) + 1 / int(rank)) * (1 if kind == "n" else 0.3)

    def words(self) -> set[str]:
        """Those that are not only proper names."""
        return {name for sense in self.senses.values() for name in sense.names if name.isalpha() and name.islower()}

    def follow(self, keys: list[Key], *symbols: str) -> list[Key]:
        return [other for key in keys for other in self.senses[key].linked(*symbols) if other in self.senses]

    def names(self, keys: list[Key]) -> set[str]:
        return {name.lower() for key in keys for name in self.senses[key].names}

    def kin(self, word: str) -> set[str]:
        """Those whose usual sense is this word's, or one step from it: a throne is no toilet."""
        own = [self.visible_sense(word)]
        near = own + self.follow(own, "@", "~")
        return {name for name in self.names(near) if self.visible_sense(name) in near}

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

    def below(self, roots: list[tuple[str, str]]) -> list[Key]:
        level = [key for word, phrase in roots for key in self.by_word[word] if phrase in self.senses[key].definition]
        found: list[Key] = []
        while level:
            found += level
            level = self.follow(level, "~")
        return found

    @cache
    def visible_senses(self) -> frozenset[Key]:
        filed = {key for key, sense in self.senses.items() if key[0] == "n" and sense.file_number in VISIBLE_FILES}
        named = {key for key in filed if self.senses[key].linked("@i")}
        return frozenset((filed | set(self.below(VISIBLE_ROOTS))) - set(self.below(UNSEEN_ROOTS)) - named)

    @cache
    def visible_sense(self, word: str) -> Key | None:
        """Its commonest visible sense, if those are most of its uses and it is no people's or place's name."""
        uses = self.uses[word]
        seen = {key: count for key, count in uses.items() if key in self.visible_senses()}
        as_a_noun = sum(count for key, count in uses.items() if key[0] == "n")
        is_enough = sum(seen.values()) > max(LEAST_SHARE_OF_NOUN * as_a_noun, LEAST_SHARE_OF_ALL * sum(uses.values()))
        return max(seen, key=lambda key: seen[key]) if is_enough and not self.is_a_name(word) else None

    def is_a_name(self, word: str) -> bool:
        def names_so(sense: Sense) -> bool:
            is_a_people = sense.file_number == PEOPLE_FILE and not sense.linked("@i")
            return word.title() in sense.names and (is_a_people or sense.file_number in (GROUPS_FILE, PLACES_FILE))

        return any(names_so(self.senses[key]) for key in self.by_word[word])

    def proper_names(self) -> set[str]:
        return {name for sense in self.senses.values() for name in sense.names if name[0].isupper()}

    def sensitive(self) -> set[str]:
        found = self.below(SENSITIVE_ROOTS)
        # A people's name has a capital, and is no one person's.
        peoples = [
            key
            for key, sense in self.senses.items()
            if sense.file_number == PEOPLE_FILE and sense.names[0].istitle() and not sense.linked("@i")
        ]
        adjectives = [key for key in self.follow(found, "+") if key[0] == "a"]
        # "Jewish" and "Scottish" are filed only as pertaining to a people, a faith or a place.
        owners = {*found, *peoples, *(key for key, sense in self.senses.items() if sense.file_number == PLACES_FILE)}
        adjectives += [
            key
            for key, sense in self.senses.items()
            if key[0] == "a" and sense.names[0].istitle() and owners.intersection(sense.linked("\\"))
        ]
        # A common word may have such a sense far down its list, as "house" has.
        is_rare_sense = lambda word: len(self.by_word[word]) > 6
        return {word for word in self.names(found + peoples + adjectives) if not is_rare_sense(word)} | self.slurs()
