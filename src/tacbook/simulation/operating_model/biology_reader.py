"""From a study's keys to its stocks, fleets and observations."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from tacbook.base.words import listed
from tacbook.equations.arrays import Array
from tacbook.equations.parsing import FormulaError
from tacbook.errors import Place, Problem, quoted
from tacbook.inputs.forms import Entry, Placed
from tacbook.inputs.spelling import canonical
from tacbook.inputs.values import read_amount
from tacbook.rules.definition.series import Series
from tacbook.rules.formulas.names import suggestion
from tacbook.simulation.management.prepared_procedure import Management, Subject
from tacbook.simulation.management.stage_months import month_key, stage_months
from tacbook.simulation.operating_model.biology import (
    Biology,
    Fleet,
    Measure,
    Observation,
    Season,
    Selection,
    Stock,
)
from tacbook.simulation.operating_model.model_form import (
    BY_AGE,
    CLOSE,
    FROM_HISTORY,
    MOST_AGES,
    OF_RECRUITMENT,
)
from tacbook.simulation.operating_model.recruitment import BEVERTON_HOLT, CURVES
from tacbook.simulation.year_spans import by_year, overlaps

MOST_OF_EACH = 20
_AS_TYPED = ("cv", "autocorrelation", "creep", "power", "missed", "cruise")


class BiologyReader:
    """``managements`` has one for each candidate. Check ``problems`` before using the result."""

    def __init__(self, study: Entry, managements: Sequence[Management]) -> None:
        self.problems: list[Problem] = []
        self._study = study
        self._managements = managements
        self._months = [0.0, *stage_months(study, managements[0].procedure)]
        self._stocks: dict[str, Stock] = {}
        self._fleets: dict[str, Fleet] = {}

    def read(self) -> Biology:
        study = self._study
        for key in ("stocks", "fleets"):
            if not study.get(key):
                self._report(study, key, f"is missing; expected the operating model's {key}")
            elif len(study[key]) > MOST_OF_EACH:
                self._report(study, key, f"has more than the limit of {MOST_OF_EACH}")
        if not self.problems:
            self._stocks = {n: self._stock(n, each) for n, each in study["stocks"].items()}
        if not self.problems:
            self._fleets = {n: self._fleet(n, each) for n, each in study["fleets"].items()}
            self._check_years_before(study["fleets"])
        observations: dict[str, Observation] = {}
        for key, entry in study.get("observations", {}).items() if not self.problems else ():
            for each in self._observation(key, entry):
                if observations.setdefault(each.key, each) is not each:
                    self.problems.append(entry.place.problem("is given twice; keep only one"))
        return Biology(self._stocks, self._fleets, observations, tuple(self._months[1:]))

    def _report(self, entry: Entry, key: str, message: str) -> None:
        absent = entry.place._replace(key=f"{entry.place.key}.{key}".lstrip("."))
        self.problems.append(entry.places.get(key, absent).problem(message))

    def _needed(self, entry: Entry, key: str, expected: str, stand_in: Any) -> Any:
        if key not in entry:
            self._report(entry, key, f"is missing; expected {expected}")
        return entry.get(key, stand_in)

    def _one_of(self, typed: Placed, known: Collection[str], what: str) -> bool:
        if typed.text not in known:
            hint = suggestion(typed.text, known) or f"; expected {listed(list(known), 'or')}"
            self.problems.append(typed.place.problem(f"{quoted(typed.text)} is not a {what}{hint}"))
        return typed.text in known

    def _by_age(self, entry: Entry, key: str, ages: int) -> Array:
        typed = entry.get(key, 1.0)
        if isinstance(typed, list) and len(typed) != ages:
            self._report(
                entry, key, f"has {len(typed)} values; expected one for each of {ages} ages"
            )
            typed = 1.0
        return np.full((ages, 1), np.reshape(typed, (-1, 1)), dtype=np.float64)

    def _stock(self, name: str, entry: Entry) -> Stock:
        first = entry.get("first_age", 0)
        expected = f"a list, from age {first} to the plus group"
        weights = self._needed(entry, "weight_g", expected, [1, 1])
        ages = len(weights) if isinstance(weights, list) else 0
        if not 2 <= ages <= MOST_AGES:
            self._report(
                entry, "weight_g", f"expected a list of 2 to {MOST_AGES} ages, from age {first}"
            )
            return Stock(name, 2, "", {})
        self._needed(entry, "natural_mortality", "a rate per year, or a list by age", 0)
        self._needed(entry, "maturity", "the share that spawns, by age", 0)
        numbers = {key: self._by_age(entry, key, ages) for key in BY_AGE if key in entry}
        recruitment = self._needed(entry, "recruitment", "its curve and unfished_bn", None)
        curve = (recruitment or {}).get("curve", BEVERTON_HOLT)
        if recruitment is not None:
            self._needed(recruitment, "unfished_bn", "billions of recruits when unfished", 0)
            self._needed(recruitment, CURVES[curve].shape, f"a number, for the curve {curve}", 0)
            for each, (key, *_) in CURVES.items():
                if key in recruitment and key != CURVES[curve].shape:
                    self._report(recruitment, key, f"belongs to the curve {each}, not {curve}")
            given = {"sigma": 0.0, "autocorrelation": 0.0, **recruitment}
            numbers |= {key: np.array([[given[key]]]) for key in OF_RECRUITMENT if key in given}
        if (threshold := self._mass(entry, "risk_threshold")) is not None:
            numbers["risk_threshold_t"] = np.array([[entry[threshold[0]] * threshold[1]]])
        spans = (recruitment or {}).get("multiplier"), entry.get("mortality_multiplier")
        self.problems += (problem for each in spans if each for problem in overlaps(each))
        return Stock(name, ages, curve, numbers, first, *(by_year(each or {}) for each in spans))

    def _mass(self, entry: Entry, name: str) -> tuple[str, int] | None:
        """The key that gives it, and its tonnes."""
        found = [(k, size) for k, size in ((f"{name}_t", 1), (f"{name}_kt", 1000)) if k in entry]
        if len(found) > 1:
            self._report(
                entry, found[1][0], f"is given twice, also as {found[0][0]}; keep only one"
            )
        return found[0] if found else None

    def _selection(self, typed: Placed, *entries: Entry) -> Selection:
        """The first of the entries that has a key gives it."""
        if not self._one_of(typed, self._stocks, "stock"):
            return Selection(typed.text, np.ones((1, 1)), None)
        ages = self._stocks[typed.text].ages
        selects, weighs = (
            next((each for each in entries if key in each), entries[0])
            for key in ("selectivity", "weight_g")
        )
        selectivity = self._by_age(selects, "selectivity", ages)
        if not selectivity.any():
            self._report(selects, "selectivity", "is zero at every age")
        weights = self._by_age(weighs, "weight_g", ages) if "weight_g" in weighs else None
        return Selection(typed.text, selectivity, weights)

    def _fleet(self, name: str, entry: Entry) -> Fleet:
        if ("stock" in entry) == bool(entry.get("stocks")):
            self._report(entry, "stock", "expected either stock, or stocks with several")
        seasons = [self._season(each, entry) for each in entry.get("seasons") or [entry]]
        if any(a.month >= b.month for a, b in pairwise(seasons)):
            self._report(entry, "seasons", "expected its months in order, each once")
        bycatch, typed = None, entry.get("bycatch")
        if typed is not None and (stock := self._needed(typed, "stock", "a stock's name", None)):
            bycatch = self._selection(stock, typed)
            if any(each.stock == bycatch.stock for each in seasons[0].targets):
                self._report(typed, "stock", "is what the fleet itself catches; expected another")
        for limit in (each.bycatch_limit for each in seasons if typed is None):
            self.problems += [limit.place.problem("needs a bycatch to limit")] if limit else []
        key, size = self._mass(entry, "catch_before") or ("", 1)
        before = {int(float(year)): value * size for year, value in entry.get(key, {}).items()}
        return Fleet(
            name,
            tuple(seasons),
            entry.get("cv", 0),
            entry.get("encounter_rate"),
            bycatch,
            (typed or {}).get("cv", 0),
            before,
        )

    def _season(self, entry: Entry, fleet: Entry) -> Season:
        def inherited(key: str, expected: str, stand_in: Any) -> Any:
            return self._needed(
                entry if key in entry or key not in fleet else fleet, key, expected, stand_in
            )

        month = inherited("month", "the months since the year opened, from 0 to 12", 0)
        catch = inherited("catch", "a formula of the limits", Placed("0", entry.place))
        limit = entry.get("bycatch_limit", fleet.get("bycatch_limit"))
        for formula in filter(None, (catch, limit)):
            self._check_formula(formula, month)
        targets = [self._selection(fleet["stock"], entry, fleet)] if "stock" in fleet else []
        for name, own in fleet.get("stocks", {}).items():
            targets.append(self._selection(Placed(name, own.place), own, entry, fleet))
        return Season(month, catch, limit, tuple(targets))

    def _check_formula(self, typed: Placed, month: float) -> None:
        for management in self._managements:
            try:
                _, stage = management.catch_formula(typed.text)
            except FormulaError as error:
                self.problems.append(typed.place.problem(str(error)))
                return
            if month < self._months[stage]:
                revision = management.procedure.stages[stage]
                message = f"uses {revision.title}'s limits in month {month:g}, before "
                message += month_key(revision)
                self.problems.append(typed.place.problem(message))
                return

    def _check_years_before(self, entries: Mapping[str, Entry]) -> None:
        """A blank is never zero, so every fleet has to state every one of them."""
        start = self._managements[0].first_year
        first = min((y for each in self._fleets.values() for y in each.catch_before), default=start)
        for name, fleet in self._fleets.items():
            if sorted(fleet.catch_before) != list(range(first, start)) or start - first > 50:
                key, _ = self._mass(entries[name], "catch_before") or ("catch_before_t", 1)
                span = " to ".join(map(str, dict.fromkeys((min(first, start - 1), start - 1))))
                self._report(
                    entries[name],
                    key,
                    f"expected a catch for {span}, up to the first limit and for at most 50 years",
                )

    def _subject(self, key: str, place: Place) -> tuple[Subject, Management] | None:
        for management in self._managements:
            if key in management.subjects:
                return management.subjects[key], management
        known = [
            key for each in self._managements for key in each.subjects if not key.endswith("_t")
        ]
        under = [each for each in known if each.endswith(f".{key}")]
        hint = f"; did you mean {under[0]}?" if under else suggestion(key, known)
        self.problems.append(place.problem(f"is no input or series of the procedure{hint}"))
        return None

    def _observation(self, typed: str, entry: Entry) -> Iterator[Observation]:
        if (found := self._subject(typed, entry.place)) is None:
            return
        subject, management = found
        key = next(key for key, each in management.subjects.items() if each is subject)
        if any(each.previous is subject for each in management.procedure.courses.carried):
            self.problems.append(entry.place.problem("is last year's limit, which is carried"))
        revision = management.procedure.stages[stage := management.procedure.stage_of(subject)]
        if stage >= len(self._months):
            message = f"is for {revision.title}, so the study needs {month_key(revision)}"
            self.problems.append(entry.place.problem(message))
        if "value" in entry:
            if len(entry) > 1:
                self._report(entry, "value", "is a constant, so takes no other key")
            yield Observation(
                key, entry.place, 0, False, value=self._constant(subject, entry["value"])
            )
            return
        if isinstance(subject, Series) and subject.codes:
            self._report(
                entry, "value", f"is missing; expected {listed(list(subject.codes), 'or')}"
            )
        month = entry.get("month", CLOSE)
        if "fleet" not in entry:
            self._needed(entry, "month", "the months since the year opened, or close", 0)
        if 0 < stage < len(self._months) and month > self._months[stage]:
            message = f"is after {month_key(revision)}, so too late for the revision"
            self._report(entry, "month", message)
        has_history = (
            management.section.values_of(subject)
            if isinstance(subject, Series)
            else subject.id in management.section.inputs
        )
        if (bias := entry.get("bias", 1)) == FROM_HISTORY and not has_history:
            self._report(entry, "bias", "needs real values to be scaled to, but the start has none")
        yield Observation(
            key,
            entry.place,
            month,
            subject.unit.is_mass,
            self._measure(entry),
            self._measure(entry["over"]) if "over" in entry else None,
            None if bias == FROM_HISTORY else bias,
            **{k: entry[k] for k in _AS_TYPED if k in entry},
        )

    def _constant(self, subject: Subject, typed: Placed) -> float:
        codes = subject.codes if isinstance(subject, Series) else {}
        by_name = {canonical(name): code for name, code in codes.items()}
        if codes:
            is_known = canonical(typed.text) in by_name or self._one_of(typed, codes, "code")
            return by_name[canonical(typed.text)] if is_known else 0
        try:
            quantity = subject.at(2000) if isinstance(subject, Series) else subject
            return subject.unit.reported(read_amount(typed.text, None, quantity, 0))
        except ValueError as error:
            self.problems.append(typed.place.problem(str(error)))
            return 0

    def _measure(self, entry: Entry) -> Measure:
        typed = entry.get("fleet", ())
        fleets = [self._fleets[e.text] for e in typed if self._one_of(e, self._fleets, "fleet")]
        if not typed:
            self._needed(entry, "stock", "a stock's name, or a fleet", None)
        targets = dict.fromkeys(name for each in fleets for name in each.stocks)
        stocks = [entry["stock"]] if "stock" in entry else [Placed(n, entry.place) for n in targets]
        parts = tuple(self._selection(each, entry) for each in stocks)
        caught = {*targets, *(each.bycatch.stock for each in fleets if each.bycatch)}
        if fleets and parts[0].stock in self._stocks.keys() - caught:
            self._report(entry, "stock", "is not caught by that fleet")
        return Measure(parts, tuple(each.name for each in fleets))
