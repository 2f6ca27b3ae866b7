"""The search: trains in order of size, each given shafts, until one can be assembled."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from selector.design.asking import Asking, together
from selector.design.assembly import Assembly, assemble
from selector.design.brief import Brief
from selector.design.chooser import Chooser
from selector.design.ends import KnownEnds
from selector.design.finish import finish
from selector.design.floors import find_floors
from selector.design.model import Design
from selector.design.stage_options import Leeway
from selector.design.train import Misfit, Train
from selector.design.trains import Trains, next_train

_LARGEST_BATCH = 8
_FAILURES_A_STRIDE = 20  # after which the stride grows by itself again
# What fails only in a finished design, such as an oil that the catalog lacks, fails in the next one too.
_MOST_UNSOUND = 10


def supplies(brief: Brief) -> tuple[str, ...]:
    """Stock where a stock train fits, else cut to order, as helical gears always are."""
    if brief.values.gear_supply or brief.values.kind(0) == "helical":
        return (brief.values.gear_supply or "made",)
    return ("stock", "made")


def passes(brief: Brief) -> Iterator[tuple[Brief, str]]:
    """The searches to make until one finds a design: each supply with keys, then the last with splines too."""
    yield from ((brief, supply) for supply in supplies(brief))
    yield replace(brief, splines=True), supplies(brief)[-1]


def smallest(brief: Brief) -> Design | None:
    """The design that passes every check with the least sum of centre distances, then the least gear mass."""
    return Chooser(brief.book, tolerant=False).run(find_smallest(brief))


def find_smallest(brief: Brief) -> Asking[Design | None]:
    for each in passes(brief):
        if design := (yield from Search(*each).next_design()):
            return design
    return None


class Search:
    """One supply's designs, smallest first."""

    def __init__(self, brief: Brief, supply: str) -> None:
        self._brief, self._supply = brief, supply
        self._sources: dict[int, Trains] = {}
        self._ends = KnownEnds()
        self._assembled: deque[Assembly] = deque()
        self._misfits: list[tuple[Train, Misfit]] = []
        self._learnt = self._unsound = 0

    def next_design(self, least_mm: float = 0.0) -> Asking[Design | None]:
        """The next that passes, of those whose centres add up to `least_mm` or more."""
        brief, effort = self._brief, self._brief.settings.search
        if not self._sources:
            floors = yield from together(
                find_floors(brief, stages, self._ends) for stages in brief.stage_counts
            )
            for stages, each in zip(brief.stage_counts, floors, strict=True):
                self._sources[stages] = Trains(brief, self._supply, stages, each, Leeway())
        for source in self._sources.values():
            source.above_mm = max(source.above_mm, least_mm - 1e-6)
        while self._unsound < _MOST_UNSOUND:
            if not self._assembled:
                if len(self._misfits) >= effort.give_up_after or not (yield from self._try_more()):
                    break
            elif (assembly := self._assembled.popleft()).train.centres_mm >= least_mm - 1e-6:
                design = yield from finish(brief, assembly)
                if design.ok:
                    return replace(design, proven_optimal=not self._learnt)
                self._unsound += 1
        return None

    def _try_more(self) -> Asking[bool]:
        """Give shafts to the next trains: more at a time as more fail, until the search starts to skip."""
        effort = self._brief.settings.search
        if len(self._misfits) >= effort.exhaustive_trains:
            stride = effort.stride ** (
                1 + (len(self._misfits) - effort.exhaustive_trains) // _FAILURES_A_STRIDE
            )
            for train, misfit in self._misfits[self._learnt :]:
                self._sources[len(train.meshes)].skip_like(train, misfit, stride)
            self._learnt = len(self._misfits)
        count = 1 if self._learnt else min(1 + len(self._misfits) // 2, _LARGEST_BATCH)
        trains: list[Train] = []
        while len(trains) < count and (new := (yield from next_train(self._sources.values()))):
            trains.append(new)
        outcomes = yield from together(assemble(self._brief, train, self._ends) for train in trains)
        for train, outcome in zip(trains, outcomes, strict=True):
            if isinstance(outcome, Misfit):
                self._misfits.append((train, outcome))
                if outcome.lacks == "centres":
                    self._sources[len(train.meshes)].above_mm = outcome.needs_mm - 1e-6
            else:
                self._assembled.append(outcome)
        return bool(trains)
