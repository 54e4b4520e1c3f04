"""Ways to spoil bytes, text and signals. Most are light, so that a case gets past the first checks."""

import re
from collections.abc import Iterator, Sequence
from typing import TypeVar

import numpy as np
from numpy.random import Generator

Item = TypeVar("Item")

ODD_NUMBERS = (0.0, -1.0, 1e-42, 1e-20, 9e11, -9e11, 1e19, 9e29, 3e38, np.inf, -np.inf, np.nan)
_ODD_BYTES = (b"\0", b"\1", b"\x7f", b"\x80", b"\xff", b"\0" * 4, b"\xff" * 4, b"\xff\xff\xff\x7f")
_ODD_WORDS = (
    *"0 -1 1e30 1e999 -1e999 1e-320 NaN Infinity null true [] {} [[1]] {1:2} *a &a !!x ? ² ٣".split(),  # noqa: SIM905
    *("", '""', '"x"', '"\\ud800"', "\0", "\n", "9" * 12, "9" * 5000, "0001-01-01T00:00:00", "9999-12-31"),
)
_LONG_RUN = 100_000  # in which a search that takes quadratic time runs out of it
_WORD = re.compile(r'"[^"\n]*"|[\w.+-]+')


def pick(rng: Generator, choices: Sequence[Item]) -> Item:
    return choices[rng.integers(len(choices))]


def any_scale(rng: Generator, lowest: float, highest: float) -> float:
    """As likely in one decade as in another."""
    return float(np.exp(rng.uniform(np.log(lowest), np.log(highest))))


def pieces(rng: Generator, data: bytes) -> Iterator[bytes]:
    edges = [0, *sorted(rng.integers(len(data) + 1, size=rng.integers(8))), len(data)]
    return (data[start:end] for start, end in zip(edges, edges[1:], strict=False))  # noqa: RUF007


def _spans(rng: Generator, length: int, longest: int) -> Iterator[slice]:
    for _ in range(rng.geometric(0.4)):
        start = int(rng.integers(length + 1))
        yield slice(start, start + int(any_scale(rng, 1, longest + 1)))


def damaged_bytes(rng: Generator, data: bytes, within: int | None = None) -> bytes:
    """`within` keeps the damage to a header."""
    spoilt = bytearray(data)
    for span in _spans(rng, within or len(data), 16):
        match rng.integers(8):
            case 0:
                del spoilt[span]
            case 1:
                spoilt[span] *= int(any_scale(rng, 2, 300))
            case 2:
                del spoilt[span.start :]
            case 3 | 4:
                spoilt[span] = rng.bytes(len(spoilt[span]))
            case _:
                odd = pick(rng, _ODD_BYTES)
                spoilt[span.start : span.start + len(odd)] = odd
    return bytes(spoilt)


def damaged_text(rng: Generator, text: str) -> bytes:
    if rng.random() < 0.2:
        return damaged_bytes(rng, text.encode(pick(rng, ["utf-8", "utf-8", "utf-16"])))
    if rng.random() < 0.1:
        place = rng.integers(len(text))
        return (text[:place] + text[place] * _LONG_RUN + text[place:]).encode()
    for _ in range(rng.geometric(0.6)):
        if words := list(_WORD.finditer(text)):
            old = pick(rng, words)
            new = pick(rng, _ODD_WORDS) if rng.random() < 0.8 else pick(rng, words)[0]
            text = text[: old.start()] + new + text[old.end() :]
    return text.encode()


def damaged_signal(rng: Generator, signal: np.ndarray) -> np.ndarray:
    """Float32 or complex64, with noise, a gain, gaps, slips and numbers that no radio gives."""
    is_iq = np.iscomplexobj(signal)
    values = signal.astype(np.complex64 if is_iq else np.float32).view(np.float32)
    values += rng.standard_normal(len(values), np.float32) * pick(rng, [0, 0.1, rng.uniform(0.2, 1)])
    with np.errstate(all="ignore"):
        values *= pick(rng, [1, 1, -1, any_scale(rng, 1e-42, 1e38), pick(rng, [1e-22, 1e11, 1e29])])
        for span in _spans(rng, len(values), len(values) // pick(rng, [1, 50]) + 1):
            match rng.integers(5):
                case 0:
                    values = np.delete(values, span)
                case 1:
                    values = np.insert(values, min(span.start, len(values)), values[span])
                case 2:
                    values[span] *= pick(rng, ODD_NUMBERS)
                case 3:
                    values[span] = pick(rng, ODD_NUMBERS)
                case _:
                    values[span] = rng.choice(ODD_NUMBERS, len(values[span]))
    if rng.random() < 0.1:
        values = values[: int(any_scale(rng, 1, len(values) + 2)) - 1]
    return values[: len(values) // 2 * 2].view(np.complex64) if is_iq else values
