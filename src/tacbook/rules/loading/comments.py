"""Reading a procedure file's comments, which may ask what no other formula can."""

from collections.abc import Iterator, Mapping

from tacbook.equations import Expr
from tacbook.equations import expressions as nodes
from tacbook.equations.parsing import Call, Name, Text
from tacbook.inputs.forms import Entry, Placed
from tacbook.rules.definition.procedure import Formula, Message, Shape, StatedComment
from tacbook.rules.formulas.comment_terms import Applied, EquationNumber, LeftOpen, Percent
from tacbook.rules.formulas.reader import FormulaReader
from tacbook.rules.loading.stages import Stages

_APPLIED = 'applied(equation) == "label"'


class CommentReader:
    """Reads a procedure file's comments, with the functions that only a comment may use.

    A file's own shape keeps its meaning, if it has the name of one of these functions.
    """

    def __init__(
        self, reader: FormulaReader, shapes: Mapping[str, Shape], stages: Stages | None = None
    ) -> None:
        self._stages = stages
        self._reader = reader
        self._shapes = shapes

    def comments(self, name: str, entry: Entry) -> Iterator[StatedComment]:
        """The comments that one entry stands for: one for each combination of its words."""
        for words in entry.get("for_each") or [{}]:
            with_one_set = entry.with_values({**entry, "for_each": words})
            for variant in self._reader.variants(with_one_set):
                yield self._comment(name, variant)

    def _comment(self, name: str, entry: Entry) -> StatedComment:
        when = None
        if "when" in entry:
            syntax, place = self._reader.parsed(entry["when"])
            when = Formula(self._condition(Formula(syntax, place)), place)
        says = self.message(entry["says"]) if "says" in entry else ()
        reason = self.message(entry["reason"]) if "reason" in entry else ()
        topic = entry["topic"].text if "topic" in entry else ""
        equations = tuple(entry.get("equations", ()))
        stage = self._stages.of(entry) if self._stages else None
        return StatedComment(name, topic, when, equations, stage, says, reason)

    def message(self, typed: Placed) -> Message:
        return self._reader.message(typed, self._placeholder)

    def _placeholder(self, typed: Placed) -> Formula:
        """What stands in braces: a formula, equation(name) or percent(share)."""
        formula = self._reader.parsed(typed)
        match formula.syntax:
            case Call((Name(name),), "equation") if "equation" not in self._shapes:
                return formula._replace(syntax=EquationNumber(name))
            case Call((share,), "percent") if "percent" not in self._shapes:
                self._reader.check_names(formula._replace(syntax=share))
                return formula._replace(syntax=Percent(share))
        self._reader.check_names(formula)
        return formula

    def _condition(self, formula: Formula) -> Expr:
        """A condition, with applied(...) and left_open(...) made into terms of their own."""
        syntax = formula.syntax
        match syntax:
            case nodes.Logic() | nodes.Not():
                return nodes.rebuilt(syntax, lambda e: self._condition(formula._replace(syntax=e)))
            case nodes.Comparison(
                (Call((Name(name),), "applied"), Text(label))
                | (Text(label), Call((Name(name),), "applied")),
                ("==" | "!=" as relation,),
            ):
                return Applied(name, label) if relation == "==" else nodes.Not(Applied(name, label))
            case Call((Name(name),), "left_open") if "left_open" not in self._shapes:
                return LeftOpen(name)
        calls = {each.name for each in nodes.within(syntax) if isinstance(each, Call)}
        if "applied" in calls - self._shapes.keys():
            self._reader.report(formula.place, f"expected {_APPLIED}, with the label in quotes")
        else:
            self._reader.check_names(formula)
        return syntax
