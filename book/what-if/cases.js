// One case: a section's values with the reader's changes, and what calc would say of it.

const DATA = JSON.parse(document.getElementById("data").textContent);

const canonical = (name) => name.trim().toLowerCase().replace(/[\s-]+/g, "_");

/** The field or reading that a key names, with the key as tacbook spells it. */
function lookUp(section, typed) {
  const known = [
    ...section.readings.map((reading) => ({ reading, key: reading.key })),
    ...section.fields.flatMap((field) => Object.keys(field.keys).map((key) => ({ field, key }))),
  ];
  const alike = known.filter(({ key }) => key.toLowerCase() === canonical(typed));
  return known.find(({ key }) => key === typed) ?? (alike.length === 1 ? alike[0] : undefined);
}

function oneOf(choices, text) {
  const found = choices.find(([name]) => canonical(name) === canonical(text));
  if (!found) throw `expected ${choices.map(([name]) => name).join(" or ")}, not '${text.slice(0, 60)}'`;
  return found;
}

/** Its value in the procedure's unit, or NaN for a missed one, and its text for --set. */
function readField(field, key, text) {
  if (field.mayBeBlank && DATA.missing.includes(text.toLowerCase())) return [NaN, "NA"];
  if (field.codes) {
    const [name, , code] = oneOf(field.codes, text);
    return [code, name];
  }
  if (!text) throw `is blank; expected ${field.expected}`;
  const digits = typedNumber(text);
  const value = shifted(Number(digits), field.keys[key]);
  if (!isWithin(value, field.allowed)) throw `${digits} is out of bounds; expected ${field.expected}`;
  return [value, digits];
}

class Case {
  /** `changes` has pairs of a key, less the section's name, and what was typed for it. */
  constructor(section, changes) {
    Object.assign(this, { section, refusals: [], warnings: [], settings: [], invalid: new Set() });
    const options = section.readings.map((reading) => reading.chosen);
    const values = new Map();
    for (const [typed, text] of changes) this.change(typed, text.trim(), options, values);
    this.variant = section.variants[options.join(" ")];
    if (!this.variant) this.refusals.push("This page can change only one of these readings at a time; use the command below.");
    if (this.refusals.length) return;
    const entries = [...Object.entries(section.given), ...Object.entries(this.variant.given), ...values];
    this.given = new Map(entries.filter(([id]) => !Number.isNaN(values.get(id))));
    this.everything = section.nodes.map((_, position) => position);
    const known = this.evaluate(this.everything, []);
    this.open = this.variant.open
      .filter(({ id }) => !this.given.has(id))
      .map((range) => ({ ...range, ends: [known.values[range.low], known.values[range.high]] }));
    this.evaluation = this.evaluate(this.everything, this.open.map(({ id, ends }) => [id, ends[1]]));
    this.check(values);
  }

  change(typed, text, options, values) {
    const { field, reading, key } = lookUp(this.section, typed) ?? {};
    try {
      if (!key) throw "is no value that these limits use";
      if (field && values.has(field.id)) throw "is given twice";
      const [value, plain] = reading ? [oneOf(reading.options, text)[0]] : readField(field, key, text);
      if (reading) options[this.section.readings.indexOf(reading)] = value;
      else values.set(field.id, value);
      // A reading comes first, since one may replace a whole series.
      this.settings[reading ? "unshift" : "push"](`${this.section.name}.${key}=${plain ?? value}`);
    } catch (fault) {
      if (typeof fault !== "string") throw fault;
      this.invalid.add(field ?? reading);
      this.refusals.push(`${(field ?? reading)?.name ?? `${this.section.name}.${typed.slice(0, 80)}`}: ${fault}.`);
    }
  }

  evaluate(positions, others) {
    const given = { get: (id) => (extra.has(id) ? extra.get(id) : this.given.get(id)) };
    const extra = new Map(others);
    return new Evaluation(this.section.nodes, positions, given);
  }

  /** The values left open, at `count` points along each of their ranges. */
  openGrid(count) {
    return this.open.reduce((grid, { id, ends: [low, high] }) => {
      const points = Array.from({ length: count }, (_, at) => [id, low + (at / (count - 1)) * (high - low)]);
      return grid.flatMap((others) => points.map((point) => [...others, point]));
    }, [[]]);
  }

  areSame(values) {
    const high = Math.max(...values);
    return high - Math.min(...values) <= this.section.sameWithin * Math.abs(high);
  }

  words(sentence) {
    const { evaluation } = this;
    return sentence.map((piece) => {
      if (typeof piece === "string") return piece;
      if (!piece.years) return amount(evaluation.values[piece.node], piece);
      return Object.keys(piece.years).filter((year) => evaluation.holds(piece.years[year])).join(", ");
    }).join("");
  }

  check(changed) {
    const { section, variant, evaluation, refusals } = this;
    for (const field of section.fields.filter(({ id }) => changed.get(id))) {
      const isOutside = (bounds) => bounds && !isWithin(changed.get(field.id), bounds);
      if (isOutside(field.credible)) {
        this.invalid.add(field);
        refusals.push(`${field.name}: that is not credible; expected ${field.credible.words}.`);
      } else if (isOutside(field.plausible)) {
        this.warnings.push(`${field.name}: that is unlikely; expected ${field.plausible.words}.`);
      }
    }
    for (const { node, about, sentence } of variant.requirements) {
      if (evaluation.values[node] === 0) refusals.push(`${about ? `${about}: ` : ""}${this.words(sentence)}.`);
    }
    const hasValue = (position) => Number.isFinite(evaluation.values[position]);
    const used = evaluation.used([...Object.values(variant.limits), ...variant.evidence.filter(hasValue)]);
    const nameOf = (position) => variant.quantities[section.nodes[position].id]?.name;
    this.steps = used.filter((position) => section.nodes[position].kind === "step");
    for (const position of used.filter((each) => !hasValue(each) && !this.steps.includes(each))) {
      refusals.push(`${nameOf(position)} is missing, and this case needs it.`);
    }
    const failed = this.steps.find((position) => !hasValue(position));
    if (!refusals.length && failed !== undefined) refusals.push(`${nameOf(failed)} has no finite value with these inputs.`);
    if (!refusals.length && this.open.length) this.checkOpenValues();
    const ids = this.steps.map((position) => section.nodes[position].id);
    for (const { node, steps, sentence } of refusals.length ? [] : variant.warnings) {
      const bears = !steps.length || steps.some((id) => ids.includes(id));
      if (bears && evaluation.holds(node)) this.warnings.push(this.words(sentence));
    }
  }

  checkOpenValues() {
    const grid = this.openGrid(this.section.rangePoints[this.open.length]);
    const trials = grid.map((point) => this.evaluate(this.everything, point).values);
    for (const limit of this.section.limits) {
      const found = trials.map((values) => values[this.variant.limits[limit.id]]).filter(Number.isFinite);
      if (found.length && !this.areSame(found)) {
        const ends = [Math.min(...found), Math.max(...found)].map((end) => amount(end, limit));
        const names = this.open.map(({ name }) => name).join(" or ");
        this.refusals.push(`${limit.name} could be anything from ${ends.join(" to ")}, so this case needs a value that was left out: ${names}.`);
      }
    }
  }
}
