"""The list of what is fuzzed."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from numpy.random import Generator

# It makes one case, in a folder of its own, and says whether anything was still decoded from it.
Case = Callable[[Generator, Path], object]


@dataclass(frozen=True)
class Target:
    run: Case
    cases_per_round: int


TARGETS: dict[str, Target] = {}


def target(cases_per_round: int) -> Callable[[Case], Case]:
    def add(run: Case) -> Case:
        TARGETS[run.__name__] = Target(run, cases_per_round)
        return run

    return add
