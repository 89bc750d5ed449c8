"""params/study-omp14.yml as one numpy loop with its numbers written in, to time tacbook against.

Masses are in kt and fish in billions. It shares only its random draws with the package.
"""

import numpy as np

from tacbook.simulation.closed_loop.randomness import Draws

YEARS, BETA, ALPHA_Q = 20, 0.0869, 0.889 * 300
SARDINE_M = np.array([1.0, 0.8, 0.8, 0.8, 0.8])[:, None]
SARDINE_G, ANCHOVY_G = np.array([0, 30, 55, 72, 85.0]), np.array([0, 10.7, 13.7, 15.5])
SARDINE_CAUGHT_G, ANCHOVY_CAUGHT_G = np.array([12, 48, 66, 80, 90.0]), np.array([4.8, 11, 14, 15.5])


def taper(ratio):
    return (np.maximum(ratio - 0.25, 0) / 0.75) ** 2


def january(sardine, anchovy, last_sardine, last_anchovy):
    floor = np.maximum(0.8 * np.minimum(last_sardine, 255), 90)
    along = (sardine - 300) / 400
    smoothed = (1 - along) * 90 + along * np.clip(BETA * 700, floor, 500)
    full = np.where(sardine <= 700, smoothed, np.clip(BETA * sardine, floor, 500))
    full = np.where(sardine < 300, np.clip(BETA * sardine, 90, 500) * taper(sardine / 300), full)
    initial = full / 2 * (1 + np.clip(sardine / 300 - 1, 0, 1) ** 0.535)

    def rule(biomass):
        return 0.85 * ALPHA_Q * (0.7 + 0.3 * biomass / 1380)

    floor = np.maximum(0.75 * np.minimum(last_anchovy, 330), 120)
    along = (anchovy - 600) / 100
    smoothed = (1 - along) * rule(600) + along * np.clip(rule(700), floor, 450)
    first = np.where(anchovy <= 700, smoothed, np.clip(rule(anchovy), floor, 450))
    first = np.where(anchovy < 600, np.clip(rule(anchovy), 120, 450) * taper(anchovy / 600), first)
    gamma = 0.1 + 0.1 / (1 + np.exp(-np.log(19) * (sardine - 2000) / 1178))
    return full, initial, first, gamma


def june_sardine(sardine, full, initial, recruits):
    ceiling = 1.1 + 0.1 / (1 - 2**-1.66099) * ((sardine / 300) ** -1.66099 - 1)
    buffered = np.minimum(initial + (recruits / 13.74) ** 1.5 * (full - initial), ceiling * full)
    low = initial * (1 + np.minimum(recruits / 13.74, 1.2))
    return np.where(sardine < 300, low, np.where(sardine < 600, buffered, initial))


def june_anchovy(anchovy, last, first, recruits, caught_0, caught_1):
    def rule(in_may):
        in_november = (in_may * np.exp(0.05) + caught_0) * np.exp(0.6)
        return ALPHA_Q * (0.7 * in_november / 217 + 0.3 * anchovy / 1380)

    free, least = rule(recruits), np.maximum(first, 120)
    floor, before = np.maximum(first, 0.75 * np.minimum(last, 330)), np.clip(free, least, 450)
    to_catch = (before + 0.5 - 10.983 * caught_1) / 4.847 - caught_0
    adults = (anchovy / 10.689 * np.exp(-0.5) - caught_1) * np.exp(-0.7) * 13.671
    projected = adults + np.maximum(0, (recruits - to_catch) * np.exp(-0.55) * 10.689)
    bottom, top = (rule((b - adults) / 10.689 * np.exp(0.55) + to_catch) for b in (600, 700))
    along = (projected - 600) / 100
    smoothed = (1 - along) * np.clip(bottom, least, 450) + along * np.clip(top, floor, 450)
    final = np.where(projected <= 700, smoothed, np.clip(free, floor, 450))
    return np.where(projected < 600, np.maximum(first, before * taper(free / bottom)), final)


def fish(numbers, selectivity, weights, wanted):
    available = np.multiply(selectivity, weights) @ numbers
    catch = np.clip(wanted, 0, 0.9 * available)
    return catch, catch / available


def close(numbers, weights, recruits, hinge_kt):
    numbers[-1] += numbers[-2]
    numbers[1:-1] = numbers[:-2].copy()
    spawning = weights @ numbers
    numbers[0] = recruits * np.minimum(spawning / hinge_kt, 1)
    return spawning


def unfished_kt(mortality, weights, recruits):
    survival = np.exp(mortality - np.cumsum(mortality))
    survival[-1] /= 1 - np.exp(-mortality[-1])
    return recruits * survival @ weights


def mean_and_error(values):
    return values.mean(), values.std(ddof=1) / np.sqrt(len(values))


def study(count, seed=1):
    """Risk and final biomass, then catch, AAV and closures, each with its error; and medians."""
    draws = Draws(seed, 0, count)

    def noise(name, cv=None, sigma=None, rho=0):
        sigma, normal = sigma or np.sqrt(np.log1p(cv**2)), draws.by_year(name, YEARS, True).copy()
        for year in range(1, YEARS) if rho else ():
            normal[year] = rho * normal[year - 1] + np.sqrt(1 - rho**2) * normal[year]
        return np.exp(sigma * normal - sigma**2 / 2)

    cvs = {"sardine_biomass": 0.3, "anchovy_biomass": 0.2, "june.sardine_recruits_bn": 0.4}
    cvs |= {
        "june.anchovy_recruits_bn": 0.25,
        "june.survey_ratio": 0.4,
        "june.commercial_ratio": 0.5,
    }
    seen = {key.removeprefix("june."): noise(f"observation {key}", cv) for key, cv in cvs.items()}
    mixing, others = (
        noise("bycatch directed_anchovy", 0.4),
        noise("catch other_sardine_bycatch", 0.3),
    )
    born_s = 55 * noise("recruitment sardine", sigma=0.6, rho=0.4)
    born_a = 600 * noise("recruitment anchovy", sigma=0.7, rho=0.3)
    hinge_s = 0.3 * unfished_kt(SARDINE_M[:, 0], SARDINE_G, 55)
    hinge_a = 0.2 * unfished_kt(np.full(4, 1.2), ANCHOVY_G, 600)
    s = np.repeat([[45], [13], [5.5], [2], [1.2]], count, axis=1)
    a = np.repeat([[560.0], [150], [45], [18]], count, axis=1)
    sardine, anchovy, last_s, last_a = (np.full(count, v) for v in (900.0, 2400.0, 110.0, 340.0))
    kept = np.empty((5, YEARS, count))

    def wait(months):
        s[:] *= np.exp(-SARDINE_M * months / 12)
        a[:] *= np.exp(-1.2 * months / 12)

    def take_sardine(selectivity, wanted):
        catch, rate = fish(s, selectivity, SARDINE_CAUGHT_G, wanted)
        s[:] *= 1 - np.outer(selectivity, rate)
        return catch

    def take_anchovy(selectivity, wanted, room, error):
        catch, rate = fish(a, selectivity, ANCHOVY_CAUGHT_G, wanted)
        bycatch = np.minimum(rate * error, 0.9) * 0.6 * 12 * s[0]
        share = np.minimum(1, np.maximum(room, 0) / np.maximum(bycatch, 1e-300))
        taken = np.outer(selectivity, rate * share) * a
        a[:] -= taken
        s[0] -= bycatch * share / 12
        return catch * share, bycatch * share, taken

    for y in range(YEARS):
        full, initial, first, gamma = january(sardine, anchovy, last_s, last_a)
        wait(5)
        catch_s = take_sardine([0, 1, 1, 1, 1], 0.6 * initial)
        wait(0.5)
        catch_a, bycatch, taken = take_anchovy(
            [0.3, 1, 0.5, 0], 0.2 * first, gamma * first, mixing[y]
        )
        wait(1)
        recruits_s = 0.5 * s[0] * seen["sardine_recruits_bn"][y]
        recruits_a = 0.8 * a[0] * seen["anchovy_recruits_bn"][y]
        ratio = 0.3 * 12 * s[0] / (4.8 * a[0]) * seen["survey_ratio"][y]
        wait(0.5)
        ratio += 0.3 * 12 * s[0] / (4.8 * a[0] + 1.1 * a[1]) * seen["commercial_ratio"][y]
        other = take_sardine([1, 0.4, 0.4, 0.4, 0.4], 0.5 * (0.07 * full + 8) * others[y])
        last_s = june_sardine(sardine, full, initial, recruits_s)
        last_a = june_anchovy(anchovy, last_a, first, recruits_a, taken[0], taken[1:].sum(axis=0))
        room = np.maximum(gamma, ratio) * first + ratio * (last_a - first) - bycatch
        wait(1.5)
        catch_a += take_anchovy([1, 0.1, 0, 0], last_a - catch_a, room, mixing[y])[0]
        wait(0.5)
        catch_s += take_sardine([0, 1, 1, 1, 1], last_s - catch_s)
        wait(3)
        spawning = close(s, SARDINE_G, born_s[y], hinge_s), close(a, ANCHOVY_G, born_a[y], hinge_a)
        sardine = 0.9 * spawning[0] * seen["sardine_biomass"][y]
        anchovy = spawning[1] * seen["anchovy_biomass"][y]
        kept[:, y] = *spawning, catch_s, catch_a, other
    found = []
    for biomass, least, unfished in zip(
        kept, (340, 600), (hinge_s / 0.3, hinge_a / 0.2), strict=False
    ):
        found += [
            *mean_and_error(biomass.min(axis=0) < least),
            *mean_and_error(biomass[-1] / unfished),
        ]
    for catch in kept[2:] * 1000:
        change = np.abs(np.diff(catch, axis=0)) / np.where(catch[:-1] > 0, catch[:-1], np.nan)
        pairs, total = (catch[:-1] > 0).sum(axis=0), np.nansum(change, axis=0)
        aav = total.sum() / pairs.sum()
        found += [*mean_and_error(catch.mean(axis=0)), aav]
        found += [mean_and_error((total - aav * pairs) / pairs.mean())[1]]
        found += [
            *mean_and_error((catch <= 0).mean(axis=0)),
            np.median(catch),
            np.nanmedian(change),
        ]
    return found
