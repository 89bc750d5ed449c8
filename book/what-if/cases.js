// One case: a section's values with the reader's changes, and what calc would say of it.

const DATA = JSON.parse(document.getElementById("data").textContent);

// A variant has the positions of its items among those that the variants share.
for (const { variants, shared } of DATA.sections) {
  for (const group of Object.values(variants).flatMap(Object.values)) {
    for (const key of Object.keys(group)) group[key] = shared[group[key]];
  }
}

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

const isInKt = (key) => /_kt(\.\d+)?$/.test(key);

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
  const digits = typedAmount(text, field, isInKt(key) ? 3 : 0);
  const value = shifted(Number(digits), field.keys[key]);
  if (!isWithin(value, field.allowed)) throw `${digits} is out of bounds; expected ${field.expected}`;
  return [value, digits];
}

/** Each of its `messages` has a `kind` (refusal, warning or note), its `text` and the `ids` at fault.
 *  Its `cause` stays the same when only the figures in its text change. */
class Case {
  /** `changes` has pairs of a key, less the section's name, and what was typed for it. */
  constructor(section, changes) {
    Object.assign(this, { section, messages: [], settings: [], changed: new Map(), inKt: new Set(section.subjects.inKt) });
    const options = section.readings.map((reading) => reading.chosen);
    for (const [typed, text] of changes) this.change(typed, text.trim(), options);
    this.variant = section.variants[options.join(" ")];
    if (!this.variant) {
      this.say("refusal", "This page can change only one of these readings at a time; use the command below.");
      return;
    }
    // The rest goes on without any value that could not be read, so that other boxes keep their messages.
    const entries = [...Object.entries(section.given), ...Object.entries(this.variant.given), ...this.changed];
    this.given = new Map(entries.filter(([id]) => !Number.isNaN(this.changed.get(id))));
    this.everything = section.nodes.map((_, position) => position);
    const known = this.evaluate(this.everything, []);
    this.open = this.variant.open
      .filter(({ id }) => !this.given.has(id))
      .map((range) => ({ ...range, ends: [known.values[range.low], known.values[range.high]] }));
    this.evaluation = this.open.length ? this.evaluate(this.everything, this.open.map(({ id, ends }) => [id, ends[1]])) : known;
    const unread = this.messages.length;
    this.findRefusals();
    const isSound = this.messages.length === unread;
    this.findDoubts();
    if (isSound) this.findAlerts(changes.length > 0);
  }

  get isRefused() {
    return this.messages.some(({ kind }) => kind === "refusal");
  }

  say(kind, text, ids = [], key = "", cause = text) {
    if (!this.messages.some((each) => each.text === text)) this.messages.push({ kind, text, ids, key, cause });
  }

  change(typed, text, options) {
    const { field, reading, key } = lookUp(this.section, typed) ?? {};
    try {
      if (!key) throw "is no value that these limits use";
      if (field && this.changed.has(field.id)) throw "is given twice";
      const [value, plain] = reading ? [oneOf(reading.options, text)[0]] : readField(field, key, text);
      if (reading) options[this.section.readings.indexOf(reading)] = value;
      else this.changed.set(field.id, value);
      if (field) this.inKt[field.isMass && isInKt(key) ? "add" : "delete"](field.id);
      // A reading comes first, since one may replace a whole series.
      this.settings[reading ? "unshift" : "push"](`${this.section.name}.${key}=${plain ?? value}`);
    } catch (fault) {
      if (typeof fault !== "string") throw fault;
      this.say("refusal", `${(field ?? reading)?.name ?? `${this.section.name}.${typed.slice(0, 80)}`}: ${fault}.`, [field?.id ?? reading?.key]);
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
    return high - Math.min(...values) <= DATA.tolerance * Math.abs(high);
  }

  /** That of an exported value, for display. */
  shown({ node, size }) {
    return this.evaluation.withoutNoise(node, size);
  }

  words(sentence) {
    return sentence.map((piece) => {
      if (typeof piece === "string") return piece;
      if (!piece.years) return amount(this.shown(piece), piece);
      return Object.keys(piece.years).filter((year) => this.evaluation.holds(piece.years[year])).join(", ").replace(/, ([\d/]+)$/, " and $1");
    }).join("");
  }

  findRefusals() {
    const { section, variant, evaluation } = this;
    const doubts = new Doubts(section.subjects, this.given, this.inKt);
    for (const input of section.subjects.inputs.filter(({ id, credible }) => credible && this.changed.get(id))) {
      const value = this.changed.get(input.id);
      if (isWithin(value, input.credible)) continue;
      const cause = doubts.likelyCause(input, input.id, value, input.credible);
      this.say("refusal", `${input.name}: ${amount(value, input)} is not credible; expected ${rangeInWords(input, input.credible)}; ${cause}`, [input.id], asKey(input.id));
    }
    for (const { about, id, sentence } of variant.requirements.filter((each) => evaluation.values[each.node] === 0)) {
      const words = this.words(sentence);
      this.say("refusal", `${about && !words.includes(about) ? `${about}: ` : ""}${words}.`, [id]);
    }
    const hasValue = (position) => Number.isFinite(evaluation.values[position]);
    this.path = evaluation.path([...Object.values(variant.limits).map(({ node }) => node), ...variant.evidence.filter(hasValue)]);
    const [givens, steps] = ["given", "step"].map((kind) => this.path.filter((position) => section.nodes[position].kind === kind));
    const nameOf = (position) => variant.quantities[section.nodes[position].id]?.name;
    this.steps = steps;
    for (const position of givens.filter((each) => !hasValue(each))) {
      this.say("refusal", `${nameOf(position)} is missing, and this case needs it.`, [section.nodes[position].id]);
    }
    const failed = steps.find((position) => !hasValue(position));
    if (!this.isRefused && failed !== undefined) this.say("refusal", `${nameOf(failed)} has no finite value with these inputs.`);
    if (!this.isRefused && this.open.length) this.checkOpenValues();
  }

  findDoubts() {
    const { subjects } = this.section;
    const doubts = new Doubts(subjects, this.given, this.inKt);
    const slips = this.variant.counterparts.filter(({ isSlip }) => this.evaluation.holds(isSlip)).map((pair) => {
      const [value, usual] = pair.nodes.map((node) => this.evaluation.values[node]);
      const cause = doubts.likelyCause(pair, pair.id, value, between(usual / 10, usual * 10));
      return { key: asKey(pair.key), ids: [pair.id], text: `${pair.name}: ${amount(value, pair)} is unlikely, against ${pair.against} ${amount(usual, pair)}; ${cause}` };
    });
    // It was another value that the year file confirmed.
    const renewed = [...this.changed.keys()].flatMap((id) => [asKey(id), asKey(`parameters.${id}`)]);
    for (const { key, ids, text } of [...doubts.all(), ...slips]) {
      if (this.messages.some((said) => said.key === key)) continue;
      const isConfirmed = subjects.confirmed.includes(key) && !renewed.includes(key);
      this.say(isConfirmed ? "note" : "warning", (isConfirmed ? "The year file confirms this as right: " : "") + text, ids, key);
    }
  }

  findAlerts(isChanged) {
    const { section, variant } = this;
    for (const [text, isWarning] of [...section.fixed, ...(isChanged ? [] : section.ifUnchanged)]) this.say(isWarning ? "warning" : "note", text);
    const path = new Set(this.path);
    for (const { sentence, isWarning, condition, along, given, id } of variant.alerts) {
      const isAsGiven = Object.entries(given).every(([each, wanted]) => this.given.has(each) === wanted);
      if (isAsGiven && along.every((group) => group.some((each) => path.has(each))) && this.evaluation.holds(condition)) {
        const text = this.words(sentence);
        this.say(isWarning ? "warning" : "note", this.changed.has(id) ? text.replace("The year file", "This case") : text, [id], "", JSON.stringify(sentence.filter((piece) => typeof piece === "string")));
      }
    }
  }

  /** The open values that change a limit by themselves, given its value at each point of the grid. */
  openThatMove(grid, limits) {
    const moving = this.open.filter((_, position) => {
      const byOthers = new Map();
      grid.forEach((point, at) => {
        const others = String(point.filter((_, each) => each !== position));
        if (Number.isFinite(limits[at])) byOthers.set(others, [...(byOthers.get(others) || []), limits[at]]);
      });
      return [...byOthers.values()].some((values) => !this.areSame(values));
    });
    return moving.length ? moving : this.open;
  }

  checkOpenValues() {
    const grid = this.openGrid(this.section.rangePoints[this.open.length]);
    const trials = grid.map((point) => this.evaluate(this.everything, point).values);
    for (const limit of this.section.limits) {
      const found = trials.map((values) => values[this.variant.limits[limit.id].node]).filter(Number.isFinite);
      if (found.length && !this.areSame(found)) {
        const ends = [Math.min(...found), Math.max(...found)].map((end) => amount(end, limit));
        const needed = this.openThatMove(grid, trials.map((values) => values[this.variant.limits[limit.id].node]));
        const names = needed.map(({ name }) => name).join(" or ");
        this.say("refusal", `${limit.name} could be anything from ${ends.join(" to ")}, so this case needs a value that was left out: ${names}.`, needed.map(({ id }) => id));
      }
    }
  }
}
