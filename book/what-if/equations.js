// Working exported equations, and tracing the path that they take. NaN is "no value".
// FUNCTIONS comes before this, from tacbook's table of functions.

const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0 ? NaN : a / b),
  "**": (a, b) => {
    const result = a === 1 ? 1 : a ** b;
    return Number.isFinite(result) || !Number.isFinite(a) || !Number.isFinite(b) ? result : NaN;
  },
  negative: (a) => -a,
  min: FUNCTIONS.min,
  max: FUNCTIONS.max,
  "<": (a, b) => +(a < b),
  "<=": (a, b) => +(a <= b),
  ">": (a, b) => +(a > b),
  ">=": (a, b) => +(a >= b),
  "==": (a, b) => +(a === b),
  "!=": (a, b) => +(a !== b),
};
const WITHIN_BOUNDS = "within the bounds";

/** How far apart two values may be and still tie, given the largest terms that went into them. */
const margin = (sizes) => Math.min(DATA.tolerance * Math.max(0, ...sizes.filter((each) => each >= 0)), DATA.widestMargin);

/** The positions of all that the roots could need, in order. */
function behind(nodes, roots) {
  const found = new Set(roots);
  for (const position of found) nodes[position].of.forEach((part) => found.add(part));
  return [...found].sort((a, b) => a - b);
}

class Evaluation {
  /** `given` is a Map by id. A step that is in it takes that value. */
  constructor(nodes, positions, given) {
    this.nodes = nodes;
    this.values = new Float64Array(nodes.length);
    for (const position of positions) this.values[position] = this.compute(nodes[position], given);
  }

  compute(node, given) {
    const first = this.values[node.of[0]];
    switch (node.kind) {
      case "number": return node.value;
      case "given": return given.get(node.id) ?? NaN;
      case "step": return given.get(node.id) ?? first;
      case "labelled": case "has data": case "bounded": case "aggregate": case "comparison": return first;
      case "margin": return margin(node.of.map((part) => this.values[part]));
      case "has value": return +!Number.isNaN(first);
      case "and": case "or": return this.values[this.conditionsConsulted(node).at(-1)];
      case "cases": return this.values[this.caseTaken(node)?.[1]] ?? NaN;
    }
    const operands = node.of.map((part) => this.values[part]);
    return operands.some(Number.isNaN) ? NaN : (node.kind === "function" ? FUNCTIONS[node.name] : OPERATIONS[node.kind])(...operands);
  }

  holds(condition) {
    return condition === null || this.values[condition] === 1;
  }

  conditionsConsulted(node) {
    const last = node.of.findIndex((part) => this.values[part] !== +(node.kind === "and"));
    return last < 0 ? node.of : node.of.slice(0, last + 1);
  }

  casesConsulted(node) {
    const last = node.cases.findIndex(([when]) => when === null || this.values[when] !== 0);
    return last < 0 ? node.cases : node.cases.slice(0, last + 1);
  }

  caseTaken(node) {
    return this.casesConsulted(node).find(([when]) => this.holds(when));
  }

  partsConsulted(position) {
    const node = this.nodes[position];
    switch (node.kind) {
      case "and": case "or": return this.conditionsConsulted(node);
      case "bounded": case "comparison": return node.of.slice(1);
      case "function": return node.of.slice(0, node.own);
      case "has data": return [];
      case "has value": return this.holds(position) ? node.of : [];
      case "cases": {
        const conditions = this.casesConsulted(node).map(([when]) => when);
        return [...conditions, this.caseTaken(node)?.[1] ?? null].filter((part) => part !== null);
      }
      case "aggregate": {
        const present = node.terms.filter(([given]) => this.holds(given));
        return (present.length >= node.fewest ? present : node.terms).flatMap((term) => term.slice(1));
      }
    }
    return node.of;
  }

  /** Every node on the path taken, each after those that it needs. */
  path(roots) {
    const found = new Set(roots);
    for (const position of found) this.partsConsulted(position).forEach((part) => found.add(part));
    return [...found].sort((a, b) => a - b);
  }

  /** The operands of an extreme, or the operand and the bounds, that tie with its value. */
  tiedWith(position) {
    const { kind, of, sizes } = this.nodes[position];
    const [parts, value] = [kind === "bounded" ? of.slice(1) : of, this.values[position]];
    const winner = sizes[parts.findIndex((part) => this.values[part] === value)];
    return parts.filter((part, at) => this.values[part] === value
      || Math.abs(this.values[part] - value) <= margin([Math.abs(value), this.values[sizes[at]], this.values[winner]]));
  }

  /** For display: zero if the terms that went into it cancel. */
  withoutNoise(position, size) {
    return Math.abs(this.values[position]) <= Math.min(margin([this.values[size]]), DATA.largestNoise) ? 0 : this.values[position];
  }

  /** What is left of a formula once its outer cases are decided. */
  chosen(position) {
    const node = this.nodes[position];
    const inside = node.kind === "labelled" ? node.of[0] : node.kind === "cases" ? this.caseTaken(node)?.[1] : undefined;
    return inside === undefined ? position : this.chosen(inside);
  }

  binds(position) {
    const node = this.nodes[position];
    return node.kind === "bounded" && !this.tiedWith(position).includes(node.of[1]);
  }

  /** The labels of the cases and bounds that decided a formula, outermost first. */
  labels(position) {
    const node = this.nodes[position];
    const winning = () => this.tiedWith(position).slice(0, 1).flatMap((winner) => this.labels(winner));
    switch (node.kind) {
      case "step": case "has data": return [];
      case "labelled": return [node.label, ...this.labels(node.of[0])];
      case "max": case "min": return winning();
      case "comparison": case "function": return this.partsConsulted(position).flatMap((part) => this.labels(part));
      case "cases": {
        const taken = this.caseTaken(node);
        return taken ? [taken[2], ...this.labels(taken[1])].filter(Boolean) : [];
      }
      case "bounded":
        if (this.binds(position)) return winning();
        return [...this.labels(node.of[1]), ...(this.binds(this.chosen(node.of[1])) ? [] : [WITHIN_BOUNDS])];
      case "aggregate": {
        const present = node.terms.filter(([given]) => this.holds(given)).length;
        if (present < node.terms.length) return [`${present} of ${node.terms.length} ${node.counted} present`];
        return node.terms.flatMap((term) => term.slice(1)).flatMap((part) => this.labels(part));
      }
    }
    return node.of.flatMap((part) => this.labels(part));
  }

  applied(step) {
    return [...new Set(this.labels(this.nodes[step].of[0]))];
  }

  /** A step's labels, then those of any step whose value it passes on. */
  appliedInTurn(step) {
    let inside = this.chosen(this.nodes[step].of[0]);
    while (this.nodes[inside].kind === "bounded" && !this.binds(inside)) {
      inside = this.chosen(this.nodes[inside].of[1]);
    }
    const later = this.nodes[inside].kind === "step" ? this.appliedInTurn(inside) : [];
    const all = [...new Set([...this.applied(step), ...later])];
    return all.filter((label, at) => label !== WITHIN_BOUNDS || at === all.length - 1);
  }
}
