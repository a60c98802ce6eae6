"""Makes index/data/related-words.zlib. Its README says how to run this, and gives the credits.

A line of the table is a word and then its neighbours, nearest first, each ending in a digit for how near.
"""

import os
import zlib
from pathlib import Path

import numpy as np
import onnxruntime
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray
from tokenizers import Tokenizer

from common import DATA, HERE, dictionary, listed, words_of
from wordnet import WordNet

# sentence-transformers/all-MiniLM-L6-v2, in the form that needs no PyTorch.
MODEL = "Xenova/all-MiniLM-L6-v2"
TABLE = DATA / "related-words.zlib"

NEIGHBOURS = 40
CANDIDATES = 160
LEAST_NEARNESS = 0.5
# Lower, since the model knows little of a rare word.
LEAST_NEARNESS_OF_KIN = 0.35
# The model takes words that only look alike for neighbours, so WordNet gets a vote.
KINSHIP_BONUS = 0.12
LOOKALIKE_PENALTY = 0.15
DEFINITION_WEIGHT = 0.7
BATCH = 512
PADDING = 0
# The tokens of a word that the model knows whole: itself, and a mark at each end.
WHOLE = 3


def tokenize(words: list[str]) -> dict[str, list[int]]:
    settings = Tokenizer.from_file(hf_hub_download(MODEL, "tokenizer.json"))
    settings.padding = None
    tokenizer = settings.compile()
    return {word: list(tokenizer.encode(word).ids) for word in words}


def embed(tokens: list[list[int]]) -> NDArray[np.float32]:
    model = onnxruntime.InferenceSession(hf_hub_download(MODEL, "onnx/model.onnx"))
    batches = []
    for start in range(0, len(tokens), BATCH):
        encoded = tokens[start : start + BATCH]
        width = max(map(len, encoded))
        ids = np.array([one + [PADDING] * (width - len(one)) for one in encoded], dtype=np.int64)
        mask = (ids != PADDING).astype(np.int64)
        inputs = {"input_ids": ids, "attention_mask": mask, "token_type_ids": np.zeros_like(ids)}
        batches.append((model.run(None, inputs)[0] * mask[:, :, None]).sum(axis=1))
    vectors = np.concatenate(batches).astype(np.float32)
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def share_a_root(word: str, other: str) -> bool:
    return len(os.path.commonprefix([word, other])) >= max(5, min(len(word), len(other)) - 1)


def look_alike(word: str, other: str) -> bool:
    is_compound = min(len(word), len(other)) >= 4 and (word.endswith(other) or other.endswith(word))
    return not is_compound and not share_a_root(word, other) and (word[:3] == other[:3] or word[-4:] == other[-4:])


def share_a_piece(tokens: list[int], other: list[int]) -> bool:
    """The model knows a rare word only by its pieces, and so takes "lorry" to be like "flurry"."""
    return min(len(tokens), len(other)) > WHOLE and not set(tokens[1:-1]).isdisjoint(other[1:-1])


def neighbours(
    word: str,
    near: list[tuple[str, float]],
    tokens: dict[str, list[int]],
    wordnet: WordNet,
    contrasts: list[set[str]],
) -> list[str]:
    opposites = wordnet.opposites(word).union(*(group for group in contrasts if word in group))
    kin = wordnet.kin(word)
    scored = []
    for other, nearness in near:
        if other == word or other in opposites or word in wordnet.opposites(other):
            continue
        if other in kin:
            nearness += KINSHIP_BONUS
        elif share_a_piece(tokens[word], tokens[other]) and not share_a_root(word, other):
            continue
        elif look_alike(word, other):
            nearness -= LOOKALIKE_PENALTY
        if nearness >= (LEAST_NEARNESS_OF_KIN if other in kin else LEAST_NEARNESS):
            scored.append((nearness, other))
    best = sorted(scored, reverse=True)[:NEIGHBOURS]
    return [f"{other}{max(0, min(9, int((nearness - LEAST_NEARNESS) * 20)))}" for nearness, other in best]


def main() -> None:
    wordnet = WordNet(Path("/usr/share/wordnet"))
    spelled = {word for name in ("american-english", "british-english") for word in dictionary(name)}
    common = sorted(word for word in wordnet.words() if word in spelled and word.isascii() and len(word) >= 3)
    left_out = wordnet.sensitive().union(*map(words_of, [HERE / "delicate.txt", HERE / "names.txt", DATA / "never-offered.txt"]))
    words = [word for word in common if wordnet.visible_sense(word) and left_out.isdisjoint([word, word.removesuffix("s")])]
    contrasts = [set(line) for line in listed(HERE / "contrasts.txt")]

    places = {word: at for at, word in enumerate(words)}
    tokens = tokenize(words)
    # A word's definition tells the model which sense is meant, and what a rare word is.
    defined = tokenize([f"{word}: {wordnet.senses[wordnet.visible_sense(word)].definition.split(';')[0].strip()}" for word in words])
    vectors = embed(list(tokens.values())) + DEFINITION_WEIGHT * embed(list(defined.values()))
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    lines: dict[str, str] = {}
    for start in range(0, len(words), BATCH):
        for word, row in zip(words[start:], vectors[start : start + BATCH] @ vectors.T):
            nearest = set(np.argpartition(-row, CANDIDATES)[:CANDIDATES])
            nearest.update(places[other] for other in wordnet.kin(word) if other in places)
            near = [(words[at], float(row[at])) for at in nearest]
            lines[word] = " ".join([word, *neighbours(word, near, tokens, wordnet, contrasts)])
    TABLE.write_bytes(zlib.compress("\n".join(lines[word] for word in sorted(lines)).encode(), 9))
    print(f"{len(lines)} words, {TABLE.stat().st_size} bytes")


if __name__ == "__main__":
    main()
