// Values of an unlikely size, as likely_sizes.py and series_values.py in rules/checks find them.
// These sort and count, which the exported equations cannot. A test holds the two to each other.

const MISSING_CODE = "is it a code for a missing value?";

const asKey = (id) => id.toLowerCase().replace(/[^\p{L}\p{N}_.-]+/gu, "_");
const between = (low, high) => ({ low, high, open: [false, false] });
const ascending = (values) => [...values].sort((a, b) => a - b);
const middle = (values) => ascending(values)[Math.floor(values.length / 2)];
const isAllNines = (value) => new RegExp(`^(?:${DATA.allNines})$`).test(shortest(value, 12));

function rangeInWords(subject, { low, high }) {
  const ends = [low, high].filter((end) => end !== null).map((end) => amount(end, subject));
  return (ends.length === 2 ? "" : low === null ? "at most " : "at least ") + ends.join(" to ");
}

class Doubts {
  /** `given` is a Map of the values by id, and `inKt` has the ids of those typed in kt. */
  constructor(subjects, given, inKt) {
    Object.assign(this, { subjects, given, inKt });
    this.series = Object.values(subjects.tables).flat();
  }

  /** Each has the `key` that confirms it, the `ids` at fault and its `text`. */
  all() {
    const ofInputs = this.subjects.inputs.filter(({ id }) => this.given.has(id)).flatMap((input) => {
      const fault = this.faultInSize(input, input.id, this.plausible(input) ?? input.credible);
      return fault ? [{ key: asKey(input.id), ids: [input.id], text: `${input.name}: ${fault}` }] : [];
    });
    const ofTables = Object.entries(this.subjects.tables).flatMap(([name, columns]) => [
      ...columns.filter(({ isCode }) => !isCode).flatMap((series) => this.gathered(series, this.faults(series))),
      ...this.copiedRows(name, columns),
    ]);
    return [...ofInputs, ...ofTables];
  }

  /** Pairs of a year and its value, in order. */
  valuesOf(series) {
    const own = [...this.given].filter(([id]) => id.startsWith(`${series.id}.`));
    return own.map(([id, value]) => [Number(id.slice(series.id.length + 1)), value]).sort(([a], [b]) => a - b);
  }

  plausible(subject) {
    if (subject.plausible || !subject.isMass) return subject.plausible;
    const { inputs, masses: stated, lastLimit } = this.subjects;
    const others = (subjects) => subjects.filter((each) => each.isMass && each !== subject);
    const masses = stated.length ? stated : [
      ...others(inputs).map(({ id }) => this.given.get(id)),
      ...others(this.series).map((series) => middle(this.valuesOf(series).map(([, value]) => value).filter((value) => value > 0))),
    ].filter((value) => value > 0);
    if (!masses.length) return between(...DATA.sizes.any_stock_t.map((end) => shifted(end, -subject.shift)));
    const limit = subject.mayBeZero || subject.id === lastLimit ? 0 : this.given.get(lastLimit) ?? 0;
    const low = Math.max(Math.min(...masses) / DATA.sizes.below, limit / DATA.sizes.below_tac);
    return between(significant(low, 1), significant(Math.max(...masses) * DATA.sizes.above, 1));
  }

  asTyped(subject, id, value) {
    return shifted(value, subject.shift) / (this.inKt.has(id) ? 1000 : 1);
  }

  likelyCause(subject, id, value, bounds) {
    const [low, high] = [bounds.low ?? -Infinity, bounds.high ?? Infinity];
    const fits = (other) => isWithin(other, bounds);
    if (isAllNines(this.asTyped(subject, id, value))) return MISSING_CODE;
    if (!subject.isMass) {
      if (subject.unit === "%" && fits(value * 100)) return "is it a proportion, and not in per cent?";
      if (subject.unit) return `check that its unit is ${subject.unit}.`;
      if (fits(value / 100)) return "is it in per cent?";
    } else if (this.inKt.has(id)) {
      if (value > high && value / 1000 > low / DATA.sizes.slack) return "is it in tonnes?";
    } else if (value < low && value * 1000 < high * DATA.sizes.slack) {
      return "if it is in thousands of tonnes, type kt after it.";
    } else if (fits(value / 1000) && !fits(value / 100)) {
      return "is it in kilograms?";
    }
    return "check its unit and decimal mark.";
  }

  faultInSize(subject, id, bounds) {
    const value = this.given.get(id);
    const shown = amount(value, subject);
    if (!value) return subject.mayBeZero ? "" : "is zero, which is used as it stands; does it stand for a missing value?";
    if (bounds && !isWithin(value, bounds)) {
      return `${shown} is unlikely, where ${rangeInWords(subject, bounds)} is plausible; ${this.likelyCause(subject, id, value, bounds)}`;
    }
    return isAllNines(this.asTyped(subject, id, value)) ? `${shown} is used as it stands; ${MISSING_CODE}` : "";
  }

  /** Pairs of a year and what is wrong with its value. */
  faults(series) {
    const values = this.valuesOf(series);
    const bounds = series.isError ? null : this.plausible(series);
    const hasNegatives = 3 * values.filter(([, value]) => value < 0).length > values.length;
    const inSize = values.map(([year, value]) => (value || !hasNegatives ? this.faultInSize(series, `${series.id}.${year}`, bounds) : ""));
    const sound = values.filter((_, at) => !inSize[at]);
    const found = values.map(([year, value], at) => [year, inSize[at] || (series.isSteady ? this.againstNeighbours(series, sound, year, value) : "")]);
    return found.filter(([, fault]) => fault);
  }

  againstNeighbours(series, sound, year, value) {
    const { sizes } = DATA;
    const [id, shown] = [`${series.id}.${year}`, amount(value, series)];
    const others = sound.filter(([each, other]) => other > 0 && each !== year);
    const nearest = [...others].sort(([a], [b]) => Math.abs(a - year) - Math.abs(b - year)).slice(0, sizes.neighbours).map(([, other]) => other);
    if (value <= 0 || !nearest.length) {
      const isCode = sizes.negative_codes.includes(value) && others.length >= Math.max(3, 0.7 * (sound.length - 1));
      return isCode ? `${shown} is used as it stands; ${MISSING_CODE}` : "";
    }
    const isCode = sizes.short_codes.includes(this.asTyped(series, id, value));
    const isLevel = nearest.length >= 3 && Math.max(...nearest) <= sizes.level * Math.min(...nearest);
    const ratio = isCode ? sizes.code_ratio : series.mayBeZero ? sizes.catch_ratio : isLevel ? sizes.level_ratio : sizes.index_ratio;
    const far = nearest.filter((each) => Math.max(value / each, each / value) >= ratio);
    if (2 * far.length < nearest.length + (nearest.length === 2)) return "";
    const usual = significant(middle(far), 3);
    const cause = isCode ? MISSING_CODE : this.likelyCause(series, id, value, between(usual / 1.5, usual * 1.5));
    return `${shown} is unlikely, against about ${amount(usual, series)} in neighbouring years; ${cause}`;
  }

  /** Many with one cause get one warning. */
  gathered(series, faults) {
    const causeOf = ([, fault]) => fault.split("; ").at(-1);
    const groups = [...new Set(faults.map(causeOf))].map((cause) => faults.filter((each) => causeOf(each) === cause));
    return groups.flatMap((group) => (group.length > DATA.sizes.most_apart ? [group] : group.map((each) => [each]))).map((group) => {
      const [[year, fault], ...rest] = group;
      const ids = group.map(([each]) => `${series.id}.${each}`);
      const more = rest.length ? ` There are ${rest.length} more like it, up to ${rest.at(-1)[0]}.` : "";
      return { key: asKey(ids[0] + (more && `-and-${rest.length}-more`)), ids, text: `${series.name} for ${year}: ${fault}${more}` };
    });
  }

  copiedRows(table, columns) {
    const cells = columns.filter((each) => !each.isCode && !each.mayBeZero).flatMap((series) => this.valuesOf(series).map(([year, value]) => ({ year, series, value })));
    const rows = ascending(new Set(cells.map(({ year }) => year))).map((year) => cells.filter((cell) => cell.year === year));
    const content = (row) => row.map(({ series, value }) => `${series.id}=${value}`).join();
    return [...new Set(rows.map(content))].flatMap((same) => {
      const [first, copy, ...more] = rows.filter((row) => content(row) === same);
      if (!copy || more.length) return [];
      const [{ year, series }] = copy;
      const digits = copy.reduce((sum, { value }) => sum + value.toExponential().replace(/e.*|\D/g, "").length, 0);
      if (digits < (year === first[0].year + 1 ? DATA.sizes.digits_next_year : DATA.sizes.digits_any_year)) return [];
      const ids = [...first, ...copy].map((cell) => `${cell.series.id}.${cell.year}`);
      return [{ key: `${table}.repeated.${year}`, ids, text: `${series.name}: ${year} has the very values of ${first[0].year}; is one year a copy of the other?` }];
    });
  }
}
