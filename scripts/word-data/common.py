"""What the scripts share: where things are, and the folding and hash that index/src has too."""

import re
import unicodedata
from pathlib import Path

HERE = Path(__file__).parent
DATA = HERE.parent.parent / "index/data"
DICTIONARIES = Path("/usr/share/dict")
LETTERS = str.maketrans({"ß": "ss", "æ": "ae", "œ": "oe", "þ": "th", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i"})
MASK = 2**64 - 1


def listed(path: Path) -> list[list[str]]:
    return [line.split() for line in path.read_text().splitlines() if line and not line.startswith("#")]


def words_of(path: Path) -> set[str]:
    return {word for line in listed(path) for word in line}


def fold(text: str) -> str:
    if text.isascii():
        return text.lower()
    bare = "".join(c for c in unicodedata.normalize("NFKD", text).lower() if not unicodedata.combining(c))
    return bare.translate(LETTERS)


def words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", fold(text))


def dictionary(name: str) -> list[str]:
    data = (DICTIONARIES / name).read_bytes()
    return data.decode("latin-1" if name == "swedish" else "utf-8").split()


def hash_of(text: str) -> int:
    value = 0xCBF29CE484222325
    for byte in text.encode():
        value = ((value ^ byte) * 0x100000001B3) & MASK
    value = ((value ^ (value >> 32)) * 0x9E3779B97F4A7C15) & MASK
    return value ^ (value >> 32)
