"""Makes index/data/han-variants.txt. A line is characters that find each other, and the first stands for all."""

from collections import defaultdict
from importlib.resources import files

from common import DATA

TABLES = ["TSCharacters", "JPVariants", "TWVariants", "HKVariants"]


def main() -> None:
    leader: dict[str, str] = {}

    def leader_of(character: str) -> str:
        while character in leader:
            character = leader[character]
        return character

    for table in TABLES:
        for line in (files("opencc") / f"dictionary/{table}.txt").read_text().splitlines():
            first, second = (leader_of(character) for character in line.split()[:2])
            # Beyond the basic plane are characters that no keyboard gives.
            if first != second and max(first, second) < "\uffff":
                leader[first] = second
    groups = defaultdict(list)
    for character in sorted(leader):
        groups[leader_of(character)].append(character)
    (DATA / "han-variants.txt").write_text("".join(f"{first}{''.join(rest)}\n" for first, rest in sorted(groups.items())))


if __name__ == "__main__":
    main()
