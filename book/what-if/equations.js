// Working exported equations, and tracing the path that they take. NaN is "no value".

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
  exp: Math.exp,
  ln: (a) => (a === 0 ? NaN : Math.log(a)),
  sqrt: Math.sqrt,
  abs: Math.abs,
  max: Math.max,
  min: Math.min,
  "<": (a, b) => +(a < b),
  "<=": (a, b) => +(a <= b),
  ">": (a, b) => +(a > b),
  ">=": (a, b) => +(a >= b),
  "==": (a, b) => +(a === b),
  "!=": (a, b) => +(a !== b),
};
const WITHIN_BOUNDS = "within the bounds";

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
      case "labelled": case "has data": case "bounded": case "aggregate": return first;
      case "has value": return +!Number.isNaN(first);
      case "and": case "or": return this.values[this.conditionsConsulted(node).at(-1)];
      case "cases": return this.values[this.caseTaken(node)?.[1]] ?? NaN;
    }
    const operands = node.of.map((part) => this.values[part]);
    return operands.some(Number.isNaN) ? NaN : OPERATIONS[node.kind](...operands);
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
      case "bounded": return node.of.slice(1);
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

  /** The inputs, parameters and steps on the path taken, each after those that it needs. */
  used(roots) {
    const found = new Set(roots);
    for (const position of found) this.partsConsulted(position).forEach((part) => found.add(part));
    return [...found].filter((position) => "id" in this.nodes[position]).sort((a, b) => a - b);
  }

  /** What is left of a formula once its outer cases are decided. */
  chosen(position) {
    const node = this.nodes[position];
    const inside = node.kind === "labelled" ? node.of[0] : node.kind === "cases" ? this.caseTaken(node)?.[1] : undefined;
    return inside === undefined ? position : this.chosen(inside);
  }

  binds(position) {
    const node = this.nodes[position];
    return node.kind === "bounded" && this.values[position] !== this.values[node.of[1]];
  }

  /** The labels of the cases and bounds that decided a formula, outermost first. */
  labels(position) {
    const node = this.nodes[position];
    const winning = (parts) => {
      const winner = parts.find((part) => this.values[part] === this.values[position]);
      return winner === undefined ? [] : this.labels(winner);
    };
    switch (node.kind) {
      case "step": case "has data": return [];
      case "labelled": return [node.label, ...this.labels(node.of[0])];
      case "max": case "min": return winning(node.of);
      case "cases": {
        const taken = this.caseTaken(node);
        return taken ? [taken[2], ...this.labels(taken[1])].filter(Boolean) : [];
      }
      case "bounded":
        if (this.binds(position)) return winning(node.of.slice(2));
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
