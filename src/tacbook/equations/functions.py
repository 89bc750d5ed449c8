"""The functions of the notation. Each is defined here once, with all its forms side by side."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from statistics import NormalDist
from typing import Any, Literal, NamedTuple

from tacbook.equations import piecewise
from tacbook.equations.expressions import ABSENT, Expr

# However large a value is, noise is never taken for more than this share of a step.
_MOST_NOISE = 0.001
_MOST_DIGITS = 15


@dataclass(frozen=True, kw_only=True)
class Primitive:
    """A function that each form of a rule works for itself.

    No form is given NaN, but ``array``, whose first argument is numpy. ``value`` raises an
    error where there is none, for the reason ``failure``. ``spreadsheet`` names its operands in
    braces, and ``tex`` has them all as {}. ``tamed`` is for a place where a bound or a division
    will deal with an infinite value, which a spreadsheet lacks.

    The last operand has any ``default``. One that ``takes_noise`` also gets the binary noise
    that x may have. Its own noise is ``noise_like`` that of x, or is relative to 1 or to x. A
    statistic ``over_years`` takes at least that many values, and passes over any that is ABSENT.
    """

    operands: tuple[str, ...] = ("x",)
    default: int | None = None
    takes_noise: bool = False
    over_years: int = 0
    means: str = ""
    value: Callable[..., float]
    array: Callable[..., Any]
    tex: str
    spreadsheet: str
    tamed: str = ""
    javascript: str
    r: str
    failure: str = ""
    is_negative: Literal["never", "with x", "maybe"] = "with x"
    noise_like: Literal["", "x", "relative to 1", "relative to x"] = ""


class Composite(NamedTuple):
    """A function that is written out as cases, from which all its forms follow."""

    operands: tuple[str, ...]
    written_out: Callable[[Expr, Sequence[Expr], Sequence[Expr]], Expr]


def _named(name: str) -> str:
    """The TeX of a function that is written as its name, with its operands in brackets."""
    return rf"\operatorname{{{name}}}\left({{}}\right)"


def _exp(x: float) -> float:
    try:
        return math.exp(x)
    except OverflowError:  # the far end of a logistic curve
        return math.inf


# Rounding. ``whole`` takes a number of steps and its noise, and the module that has floor.


def _down(steps: Any, noise: Any, tools: Any) -> Any:
    return tools.floor(steps + noise)


def _up(steps: Any, noise: Any, tools: Any) -> Any:
    return tools.ceil(steps - noise)


def _nearest(steps: Any, noise: Any, tools: Any) -> Any:
    return tools.copysign(tools.floor(abs(steps) + 0.5 + noise), steps)


def _multiple(whole: Callable[..., float], x: float, step: float, noise: float) -> float:
    """Round x to a multiple of a step. Three steps of 0.1 are 0.3, to the last digit."""
    if step <= 0:
        raise ValueError
    multiple = whole(x / step, min(noise / step, _MOST_NOISE), math) * step
    return float(f"{multiple:.15g}") + 0.0  # adding zero turns -0 into 0


def _multiples(whole: Callable[..., Any], np: Any, x: Any, step: Any, noise: Any) -> Any:
    """The same as ``_multiple``, for arrays."""
    multiples = whole(x / step, np.minimum(noise / step, _MOST_NOISE), np) * step
    places = _MOST_DIGITS - 1 - np.floor(np.log10(np.abs(multiples)))
    scale = 10.0 ** np.clip(places, 0, 22)  # past which a power of ten is not exact
    cleaned = np.where(
        (places >= 0) & (places <= 22), np.rint(multiples * scale) / scale, multiples
    )
    return np.where((step > 0) & np.isfinite(multiples), cleaned + 0.0, np.nan)


def _significant(x: float, digits: float, noise: float) -> float:
    if digits not in range(1, _MOST_DIGITS + 1):
        raise ValueError
    if abs(x) <= noise:
        return 0
    return _multiple(_nearest, x, 10.0 ** (math.floor(math.log10(abs(x))) + 1 - digits), noise)


def _all_significant(np: Any, x: Any, digits: Any, noise: Any) -> Any:
    step = 10.0 ** (np.floor(np.log10(np.abs(x))) + 1 - digits)
    rounded = np.where(np.abs(x) <= noise, 0, _multiples(_nearest, np, x, step, noise))
    return np.where(np.isin(digits, range(1, _MOST_DIGITS + 1)), rounded, np.nan)


def _mod(x: float, n: float, noise: float) -> float:
    rest = x - n * math.floor(x / n)
    return 0 if min(abs(rest), abs(n - rest)) <= min(noise, _MOST_NOISE * abs(n)) else rest


def _all_mod(np: Any, x: Any, n: Any, noise: Any) -> Any:
    rest = x - n * np.floor(x / n)
    gap = np.minimum(np.abs(rest), np.abs(n - rest))
    return np.where(gap <= np.minimum(noise, _MOST_NOISE * np.abs(n)), 0, rest)


def _to_a_step(name: str, whole: Callable[..., Any], way: str, **forms: str) -> Primitive:
    """A function that rounds to a multiple of a step.

    In each of the ``forms``, STEPS and NOISE stand for what ``whole`` takes.
    """

    def form(language: str, steps: str, noise: str) -> str:
        return forms[language].replace("STEPS", steps).replace("NOISE", noise)

    in_cells = form("spreadsheet", "{x}/{step}", f"MIN({{noise}}/{{step}},{_MOST_NOISE})")
    in_script = form("javascript", "x / step", f"Math.min(noise / step, {_MOST_NOISE})")
    in_r = form("r", "x / step", f"min(noise / step, {_MOST_NOISE})")
    return Primitive(
        operands=("x", "step"),
        default=1,
        takes_noise=True,
        means=f"is the first value rounded {way} multiple of the second, or of 1",
        value=partial(_multiple, whole),
        array=partial(_multiples, whole),
        tex=_named(name),
        spreadsheet=f"IF({{step}}>0,{in_cells}*{{step}},NA())",
        javascript="(x, step, noise) => (step > 0 && Number.isFinite(x) "
        f"? +({in_script} * step).toPrecision(15) + 0 : NaN)",
        r="function(x, step = 1, noise = 1e-12 * abs(x))\n"
        f"  if (step > 0 && is.finite(x)) signif({in_r} * step, 15) else NA",
        failure="it rounds to a step that is not above zero",
    )


def _normal_quantile(p: float) -> float:
    return NormalDist().inv_cdf(p)


def _normal_quantiles(np: Any, p: Any) -> Any:
    from scipy.special import ndtri  # slow to load

    return np.where((p > 0) & (p < 1), ndtri(p), np.nan)


# JavaScript has none. This is Newton's method on the logarithm of the tail, from Mills' ratio:
# Abramowitz and Stegun (1964), 26.2.11 near the middle and 26.2.14 beyond.
_NORMAL_QUANTILE_SCRIPT = """(p) => {
  if (!(p > 0 && p < 1)) return NaN;
  const tail = Math.min(p, 1 - p);
  let z = Math.sqrt(-2 * Math.log(2 * tail));
  for (let turn = 0; turn < 12 && tail < 0.5; turn++) {
    const density = Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    let [series, fraction] = [0, z];
    for (let k = 200; k > 0; k--) [series, fraction] = [1 + series * z * z / (2 * k + 1), z + k / fraction];
    const mills = z < 2 ? 0.5 / density - z * series : 1 / fraction;
    z += mills * (Math.log(mills / tail / Math.sqrt(2 * Math.PI)) - z * z / 2);
  }
  return (p < 0.5 ? -z : z) + 0;
}"""  # noqa: E501


# Statistics over years.


def _present(values: Sequence[float]) -> list[float]:
    return [value for value in values if value != ABSENT]


def _median(*values: float) -> float:
    ordered = sorted(_present(values))
    if not ordered:
        raise ValueError
    return (ordered[(len(ordered) - 1) // 2] + ordered[len(ordered) // 2]) / 2


def _medians(np: Any, *values: Any) -> Any:
    ordered = np.sort(np.stack(np.broadcast_arrays(*values)), axis=0)  # the absent ones last
    count = (ordered != ABSENT).sum(axis=0, keepdims=True)
    low = np.take_along_axis(ordered, (count - 1) // 2, 0)[0]
    high = np.take_along_axis(ordered, count // 2, 0)[0]
    return np.where(np.isnan(ordered[-1]), np.nan, (low + high) / 2)


def _sd(*values: float) -> float:
    present = _present(values)
    mean = sum(present) / len(present)
    return math.sqrt(sum((value - mean) ** 2 for value in present) / (len(present) - 1))


def _total(np: Any, values: Sequence[Any], term: Callable[[Any], Any]) -> Any:
    """The sum of ``term(value)`` over arrays of values, passing over those that are absent."""
    return reduce(np.add, (np.where(value == ABSENT, 0.0, term(value)) for value in values))


def _sds(np: Any, *values: Any) -> Any:
    count = _total(np, values, np.ones_like)
    mean = _total(np, values, np.positive) / count
    return np.sqrt(_total(np, values, lambda value: (value - mean) ** 2) / (count - 1))


def _geometric_mean(*values: float) -> float:
    present = _present(values)
    return math.exp(sum(map(math.log, present)) / len(present))


def _geometric_means(np: Any, *values: Any) -> Any:
    logs = _total(np, values, lambda value: np.log(np.where(value > 0, value, np.nan)))
    return np.exp(logs / _total(np, values, np.ones_like))


def _over_present(body: str) -> str:
    """A statistic in JavaScript. ``body`` may use the n values x that are present, and total."""
    return (
        f"(...all) => {{ const x = all.filter((each) => each !== {ABSENT}), n = x.length, "
        f"total = (of) => x.reduce((sum, each) => sum + of(each), 0); {body} }}"
    )


_EXP = Primitive(
    value=_exp,
    array=lambda np, x: np.exp(x),
    tex=r"\exp\left({}\right)",
    spreadsheet="EXP({x})",
    tamed="IF({x}>690,1E+300,EXP({x}))",
    javascript="Math.exp",
    r="exp",
    failure="it is too large",
    is_negative="never",
)

PRIMITIVES = {
    "min": Primitive(
        operands=("...",),
        value=min,
        array=lambda np, *values: reduce(np.minimum, values),
        tex=r"\min\left\{{}\right\}",
        spreadsheet="MIN({...})",
        javascript="Math.min",
        r="min",
    ),
    "max": Primitive(
        operands=("...",),
        value=max,
        array=lambda np, *values: reduce(np.maximum, values),
        tex=r"\max\left\{{}\right\}",
        spreadsheet="MAX({...})",
        javascript="Math.max",
        r="max",
    ),
    "exp": _EXP,
    "e^": replace(_EXP, tex="e^{{}}"),
    "ln": Primitive(
        value=math.log,
        array=lambda np, x: np.log(np.where(x == 0, np.nan, x)),
        tex=r"\ln\left({}\right)",
        spreadsheet="LN({x})",
        javascript="(x) => (x > 0 ? Math.log(x) : NaN)",
        r="function(x) if (x > 0) log(x) else NA",
        failure="it takes the logarithm of zero or less",
        is_negative="maybe",
        noise_like="relative to 1",
    ),
    "sqrt": Primitive(
        value=math.sqrt,
        array=lambda np, x: np.sqrt(x),
        tex=r"\sqrt{{}}",
        spreadsheet="SQRT({x})",
        javascript="Math.sqrt",
        r="function(x) if (x >= 0) sqrt(x) else NA",
        failure="it takes the square root of a negative number",
        is_negative="never",
    ),
    "abs": Primitive(
        value=abs,
        array=lambda np, x: np.abs(x),
        tex=r"\left\lvert {}\right\rvert ",
        spreadsheet="ABS({x})",
        javascript="Math.abs",
        r="abs",
        is_negative="never",
        noise_like="x",
    ),
    "round": _to_a_step(
        "round",
        _nearest,
        "(a half away from zero) to the nearest",
        spreadsheet="SIGN({x})*INT(ABS(STEPS)+0.5+NOISE)",
        javascript="Math.sign(x) * Math.floor(Math.abs(STEPS) + 0.5 + NOISE)",
        r="sign(x) * floor(abs(STEPS) + 0.5 + NOISE)",
    ),
    "floor": _to_a_step(
        "floor",
        _down,
        "down to a",
        spreadsheet="INT(STEPS+NOISE)",
        javascript="Math.floor(STEPS + NOISE)",
        r="floor(STEPS + NOISE)",
    ),
    "ceil": _to_a_step(
        "ceil",
        _up,
        "up to a",
        spreadsheet="-INT(NOISE-STEPS)",
        javascript="Math.ceil(STEPS - NOISE)",
        r="ceiling(STEPS - NOISE)",
    ),
    "significant": Primitive(
        operands=("x", "digits"),
        takes_noise=True,
        means="is the first value rounded to as many significant digits as the second",
        value=_significant,
        array=_all_significant,
        tex=_named("significant"),
        spreadsheet="IF(AND({digits}=INT({digits}),{digits}>=1,{digits}<=15),"
        "IF(ABS({x})<={noise},0,ROUND({x}+SIGN({x})*MIN({noise},ABS({x})/10^({digits}+3)),"
        "{digits}-1-INT(LOG10(ABS({x}))))),NA())",
        javascript="(x, digits, noise) => (!(Number.isInteger(digits) && digits >= 1 && "
        "digits <= 15) ? NaN : Math.abs(x) <= noise ? 0 : FUNCTIONS.round(x, "
        "10 ** (Math.floor(Math.log10(Math.abs(x))) + 1 - digits), noise))",
        r="function(x, digits, noise = 1e-12 * abs(x)) {\n"
        "  if (!digits %in% 1:15) return(NA)\n"
        "  step <- 10^(floor(log10(abs(x))) + 1 - digits)\n"
        "  if (abs(x) <= noise) 0 else .words$round(x, step, noise)\n}",
        failure=f"its number of significant digits is not a whole one from 1 to {_MOST_DIGITS}",
    ),
    "mod": Primitive(
        operands=("x", "n"),
        takes_noise=True,
        means="is the remainder when the first value is divided by the second",
        value=_mod,
        array=_all_mod,
        tex=_named("mod"),
        spreadsheet="IF(ABS({x}-{n}*ROUND({x}/{n},0))<=MIN({noise},0.001*ABS({n})),0,"
        "{x}-{n}*INT({x}/{n}))",
        javascript="(x, n, noise) => { const rest = x - n * Math.floor(x / n); return "
        "Math.min(Math.abs(rest), Math.abs(n - rest)) <= Math.min(noise, 0.001 * Math.abs(n)) "
        "? 0 : rest; }",
        r="function(x, n, noise = 1e-12 * abs(x)) {\n"
        "  rest <- x - n * floor(x / n)\n"
        "  if (isTRUE(min(abs(rest), abs(n - rest)) <= min(noise, 0.001 * abs(n)))) 0 else rest\n}",
        failure="it has a remainder after a division by zero",
        is_negative="maybe",
        noise_like="relative to x",
    ),
    "normal_quantile": Primitive(
        operands=("p",),
        means="is the quantile of the standard normal distribution",
        value=_normal_quantile,
        array=_normal_quantiles,
        tex=r"\Phi^{-1}\left({}\right)",
        spreadsheet="NORMSINV({p})",
        javascript=_NORMAL_QUANTILE_SCRIPT,
        r="function(p) if (p > 0 && p < 1) stats::qnorm(p) else NA",
        failure="it takes the normal quantile of a value that is not between 0 and 1",
        is_negative="maybe",
        noise_like="relative to 1",
    ),
    "median": Primitive(
        operands=("...",),
        over_years=1,
        value=_median,
        array=_medians,
        tex=_named("median"),
        spreadsheet="MEDIAN({...})",
        javascript=_over_present(
            "x.sort((a, b) => a - b); return (x[(n - 1) >> 1] + x[n >> 1]) / 2;"
        ),
        r="function(...) stats::median(c(...))",
        noise_like="x",
    ),
    "sd": Primitive(
        operands=("...",),
        over_years=2,
        means="is the standard deviation, with one less than the number of years as its divisor",
        value=_sd,
        array=_sds,
        tex=_named("sd"),
        spreadsheet="STDEV({...})",
        javascript=_over_present(
            "const mean = total(Number) / n; "
            "return Math.sqrt(total((each) => (each - mean) ** 2) / (n - 1));"
        ),
        r="function(...) stats::sd(c(...))",
        failure="a standard deviation needs at least two years",
        is_negative="never",
        noise_like="relative to x",
    ),
    "geometric_mean": Primitive(
        operands=("...",),
        over_years=1,
        means="is the geometric mean",
        value=_geometric_mean,
        array=_geometric_means,
        tex=_named("geomean"),
        spreadsheet="IF(MIN({...})>0,GEOMEAN({...}),NA())",
        javascript=_over_present("return Math.exp(total(FUNCTIONS.ln) / n);"),
        r="function(...) if (all(c(...) > 0)) exp(mean(log(c(...)))) else NA",
        failure="it takes the geometric mean of a value that is zero or less",
        is_negative="never",
    ),
}

COMPOSITES = {
    "interpolate": Composite(("x", "[points]", "[values]"), piecewise.interpolated),
    "lookup": Composite(("x", "[thresholds]", "[values]"), piecewise.looked_up),
}
