"""From a study's keys to its stocks, fleets and observations."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from tacbook.base.words import listed
from tacbook.equations.arrays import Array
from tacbook.equations.parsing import FormulaError
from tacbook.errors import Finding, Place, quoted
from tacbook.inputs.forms import Entry, Placed, suggestion
from tacbook.inputs.spelling import canonical
from tacbook.inputs.values import read_amount
from tacbook.rules.definition.series import Series
from tacbook.simulation.management.prepared_procedure import Management, Subject
from tacbook.simulation.management.stage_months import month_key, stage_months
from tacbook.simulation.operating_model.biology import (
    RISK_THRESHOLD,
    Biology,
    Fleet,
    Measure,
    ObservationModel,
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
from tacbook.simulation.value_names import in_tonnes, mass_keys, without_tonnes
from tacbook.simulation.year_spans import by_year, overlaps

MOST_OF_EACH = 20
_AS_TYPED = ("cv", "autocorrelation", "creep", "power", "missed", "cruise")


def _first_with(key: str, entries: Sequence[Entry]) -> Entry:
    """The first of the entries that has the key, or the very first if none has."""
    return next((entry for entry in entries if key in entry), entries[0])


class BiologyReader:
    """Reads one operating model, and notes each problem instead of stopping at the first.

    ``managements`` has one for each candidate. Check ``problems`` before using the result.
    """

    def __init__(self, study: Entry, managements: Sequence[Management]) -> None:
        self.problems: list[Finding] = []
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
            self._stocks = {
                name: self._stock(name, entry) for name, entry in study["stocks"].items()
            }
        if not self.problems:
            self._fleets = {
                name: self._fleet(name, entry) for name, entry in study["fleets"].items()
            }
            self._check_years_before(study["fleets"])
        observations = {} if self.problems else self._observations()
        return Biology(self._stocks, self._fleets, observations, tuple(self._months[1:]))

    def _observations(self) -> dict[str, ObservationModel]:
        observations: dict[str, ObservationModel] = {}
        for key, entry in self._study.get("observations", {}).items():
            observation = self._observation(key, entry)
            if observation is None:
                continue
            if observation.key in observations:
                self.problems.append(entry.place.problem("is given twice; keep only one"))
            else:
                observations[observation.key] = observation
        return observations

    def _report(self, entry: Entry, key: str, message: str) -> None:
        """Note a problem with a key of an entry, whether or not that key was typed."""
        absent = entry.place._replace(key=f"{entry.place.key}.{key}".lstrip("."))
        self.problems.append(entry.places.get(key, absent).problem(message))

    def _needed(self, entry: Entry, key: str, expected: str, stand_in: Any) -> Any:
        """The value of a required key. If it is missing, note that and go on with a stand-in."""
        if key not in entry:
            self._report(entry, key, f"is missing; expected {expected}")
        return entry.get(key, stand_in)

    def _one_of(self, typed: Placed, known: Collection[str], what: str) -> bool:
        """Whether a typed name is known. If it is not, note that."""
        if typed.text not in known:
            hint = suggestion(typed.text, known) or f"; expected {listed(list(known), 'or')}"
            self.problems.append(typed.place.problem(f"{quoted(typed.text)} is not a {what}{hint}"))
        return typed.text in known

    def _by_age(self, entry: Entry, key: str, ages: int) -> Array:
        """A column with a row for each age, from a typed list or one number. It defaults to 1."""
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
            numbers |= self._recruitment(recruitment, curve)
        if threshold := self._mass(entry, "risk_threshold"):
            key, tonnes = threshold
            numbers[RISK_THRESHOLD] = np.array([[entry[key] * tonnes]])
        of_recruitment = self._multipliers((recruitment or {}).get("multiplier"))
        of_mortality = self._multipliers(entry.get("mortality_multiplier"))
        return Stock(name, ages, curve, numbers, first, of_recruitment, of_mortality)

    def _recruitment(self, entry: Entry, curve: str) -> dict[str, Array]:
        """The numbers under a stock's ``recruitment``."""
        shape = CURVES[curve].shape
        self._needed(entry, "unfished_bn", "billions of recruits when unfished", 0)
        self._needed(entry, shape, f"a number, for the curve {curve}", 0)
        for name, other in CURVES.items():
            if other.shape in entry and other.shape != shape:
                self._report(entry, other.shape, f"belongs to the curve {name}, not {curve}")
        given = {"sigma": 0.0, "autocorrelation": 0.0, **entry}
        return {key: np.array([[given[key]]]) for key in OF_RECRUITMENT if key in given}

    def _multipliers(self, spans: Entry | None) -> dict[int, float]:
        if not spans:
            return {}
        self.problems += overlaps(spans)
        return by_year(spans)

    def _mass(self, entry: Entry, name: str) -> tuple[str, int] | None:
        """The key under which a mass is typed, and the tonnes in its unit. None if it is absent."""
        keys = mass_keys(name)
        typed = [key for key in keys if key in entry]
        if not typed:
            return None
        if len(typed) > 1:
            self._report(entry, typed[1], f"is given twice, also as {typed[0]}; keep only one")
        return typed[0], keys[typed[0]]

    def _selection(self, typed: Placed, *entries: Entry) -> Selection:
        """The selected part of a stock. The first of the entries that has a key gives it."""
        if not self._one_of(typed, self._stocks, "stock"):
            return Selection(typed.text, np.ones((1, 1)), None)
        ages = self._stocks[typed.text].ages
        selects = _first_with("selectivity", entries)
        weighs = _first_with("weight_g", entries)
        selectivity = self._by_age(selects, "selectivity", ages)
        if not selectivity.any():
            self._report(selects, "selectivity", "is zero at every age")
        weights = self._by_age(weighs, "weight_g", ages) if "weight_g" in weighs else None
        return Selection(typed.text, selectivity, weights)

    def _fleet(self, name: str, entry: Entry) -> Fleet:
        if ("stock" in entry) == bool(entry.get("stocks")):
            self._report(entry, "stock", "expected either stock, or stocks with several")
        seasons = [self._season(season, entry) for season in entry.get("seasons") or [entry]]
        if any(earlier.month >= later.month for earlier, later in pairwise(seasons)):
            self._report(entry, "seasons", "expected its months in order, each once")
        bycatch = self._bycatch(entry.get("bycatch"), seasons)
        catch_before = {}
        if known := self._mass(entry, "catch_before"):
            key, tonnes = known
            catch_before = {int(float(year)): catch * tonnes for year, catch in entry[key].items()}
        return Fleet(
            name=name,
            seasons=tuple(seasons),
            cv=entry.get("cv", 0),
            encounter_rate=entry.get("encounter_rate"),
            bycatch=bycatch,
            bycatch_cv=(entry.get("bycatch") or {}).get("cv", 0),
            catch_before=catch_before,
        )

    def _bycatch(self, entry: Entry | None, seasons: Sequence[Season]) -> Selection | None:
        if entry is None:
            for season in seasons:
                if season.bycatch_limit:
                    place = season.bycatch_limit.place
                    self.problems.append(place.problem("needs a bycatch to limit"))
            return None
        stock = self._needed(entry, "stock", "a stock's name", None)
        if not stock:
            return None
        bycatch = self._selection(stock, entry)
        if any(target.stock == bycatch.stock for target in seasons[0].targets):
            self._report(entry, "stock", "is what the fleet itself catches; expected another")
        return bycatch

    def _season(self, entry: Entry, fleet: Entry) -> Season:
        """One season of a fleet. It takes the fleet's value of any key that it lacks."""

        def inherited(key: str, expected: str, stand_in: Any) -> Any:
            return self._needed(_first_with(key, [entry, fleet]), key, expected, stand_in)

        month = inherited("month", "the months since the year opened, from 0 to 12", 0)
        catch = inherited("catch", "a formula of the limits", Placed("0", entry.place))
        limit = entry.get("bycatch_limit", fleet.get("bycatch_limit"))
        for formula in (catch, limit):
            if formula:
                self._check_formula(formula, month)
        targets = [self._selection(fleet["stock"], entry, fleet)] if "stock" in fleet else []
        for name, own in fleet.get("stocks", {}).items():
            targets.append(self._selection(Placed(name, own.place), own, entry, fleet))
        return Season(month, catch, limit, tuple(targets))

    def _check_formula(self, typed: Placed, month: float) -> None:
        """Check that every candidate has the limits that a formula names, by that month."""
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
        """Check that every fleet has a catch for each year before the first. No blank is zero."""
        start = self._managements[0].first_year
        years = [year for fleet in self._fleets.values() for year in fleet.catch_before]
        first, last = min(years, default=start), start - 1
        span = f"{first} to {last}" if first < last else str(last)
        message = f"expected a catch for {span}, up to the first limit and for at most 50 years"
        for name, fleet in self._fleets.items():
            if sorted(fleet.catch_before) != list(range(first, start)) or start - first > 50:
                typed = self._mass(entries[name], "catch_before")
                self._report(
                    entries[name], typed[0] if typed else in_tonnes("catch_before"), message
                )

    def _subject(self, key: str, place: Place) -> tuple[Subject, Management] | None:
        """The input or series that a key names, with the first candidate that has it."""
        for management in self._managements:
            if key in management.subjects:
                return management.subjects[key], management
        known = []
        for management in self._managements:
            known += [name for name in management.subjects if name == without_tonnes(name)]
        under = [each for each in known if each.endswith(f".{key}")]
        hint = f"; did you mean {under[0]}?" if under else suggestion(key, known)
        self.problems.append(place.problem(f"is no input or series of the procedure{hint}"))
        return None

    def _observation(self, typed: str, entry: Entry) -> ObservationModel | None:
        """One observation. None if the key that is ``typed`` names nothing to observe."""
        found = self._subject(typed, entry.place)
        if found is None:
            return None
        subject, management = found
        key = next(key for key, each in management.subjects.items() if each is subject)
        if any(each.previous is subject for each in management.procedure.courses.carried):
            self.problems.append(entry.place.problem("is last year's limit, which is carried"))
        stage = management.procedure.stage_of(subject)
        revision = management.procedure.stages[stage]
        if stage >= len(self._months):
            message = f"is for {revision.title}, so the study needs {month_key(revision)}"
            self.problems.append(entry.place.problem(message))
        if "value" in entry:
            if len(entry) > 1:
                self._report(entry, "value", "is a constant, so takes no other key")
            value = self._constant(subject, entry["value"])
            return ObservationModel(key, entry.place, month=0, is_mass=False, value=value)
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
        bias = entry.get("bias", 1)
        if bias == FROM_HISTORY and not management.history(subject):
            self._report(entry, "bias", "needs real values to be scaled to, but the start has none")
        return ObservationModel(
            key,
            entry.place,
            month,
            subject.unit.is_mass,
            self._measure(entry),
            self._measure(entry["over"]) if "over" in entry else None,
            None if bias == FROM_HISTORY else bias,
            **{name: entry[name] for name in _AS_TYPED if name in entry},
        )

    def _constant(self, subject: Subject, typed: Placed) -> float:
        """The value of an observation that never changes: a number, or a series' code."""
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
        """What an observation measures: the stock that it names, or else its fleets' targets."""
        typed_fleets = entry.get("fleet", ())
        fleets = []
        for typed in typed_fleets:
            if self._one_of(typed, self._fleets, "fleet"):
                fleets.append(self._fleets[typed.text])
        if not typed_fleets:
            self._needed(entry, "stock", "a stock's name, or a fleet", None)
        targets = dict.fromkeys(name for fleet in fleets for name in fleet.stocks)
        if "stock" in entry:
            stocks = [entry["stock"]]
        else:
            stocks = [Placed(name, entry.place) for name in targets]
        parts = tuple(self._selection(stock, entry) for stock in stocks)
        caught = {*targets, *(fleet.bycatch.stock for fleet in fleets if fleet.bycatch)}
        if fleets and parts[0].stock in self._stocks and parts[0].stock not in caught:
            self._report(entry, "stock", "is not caught by that fleet")
        return Measure(parts, tuple(fleet.name for fleet in fleets))
