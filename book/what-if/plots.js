// A control rule under the reader's changes, with the recommended point and this case's.

const PLOT = { width: 360, height: 168, left: 58, right: 26, top: 8, bottom: 19, points: 150, characterWidth: 5.8 };

function ticks(low, high) {
  const rough = (high - low) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((size) => size * power >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => (first + at) * step);
}

/** For each curve, its value at each x; NaN where there is no one answer. */
function curveValues(current, panel, xs) {
  const conditions = current.variant.requirements.map(({ node }) => node);
  const curves = panel.curves.map(([, node]) => node);
  const positions = behind(current.section.nodes, [...curves, ...conditions]);
  const corners = current.openGrid(2);
  const trials = xs.map((x) => corners.map((corner) => current.evaluate(positions, [...corner, ...panel.moved.map((id) => [id, x])]).values));
  return curves.map((node) => trials.map((each) => {
    const values = each.map((found) => (conditions.some((holds) => found[holds] === 0) ? NaN : found[node]));
    return current.areSame(values) ? values[0] : NaN;
  }));
}

function pointOf(found, panel) {
  return [panel.node, panel.curves[0][1]].map((node) => found.evaluation.values[node]);
}

function counterpart(original, panel) {
  return original.variant.panels.find((each) => each.against === panel.against && each.y === panel.y);
}

/** So that the rule along which the point is moving is the one in sight. */
function movedFirst(current, original) {
  const isStill = (panel) => {
    const earlier = counterpart(original, panel);
    return +(!earlier || pointOf(original, earlier)[0] === pointOf(current, panel)[0]);
  };
  return [...current.variant.panels].sort((a, b) => isStill(a) - isStill(b));
}

/** Of several marks, the lowest and the highest are named on their outer sides, over their own zones. */
function markPlace(name, at, row, sides) {
  const width = PLOT.characterWidth * name.length;
  const outwards = sides.length > 1 && !(sides.includes(1) && sides.includes(-1)) ? Math.sign(sides.reduce((a, b) => a + b)) : 0;
  const start = at + (outwards - 1) * width / 2;
  return [Math.max(Math.min(start, PLOT.width - width), PLOT.left), PLOT.top + 12 * row + 9, "start"];
}

/** Why the first curve has no line somewhere. */
function gapInWords(current, xs, values) {
  const gap = xs.filter((_, at) => !Number.isFinite(values[at]));
  if (gap.length <= 2) return ""; // no more than the 0 / 0 of a harvest rate
  const names = current.open.map(({ name }) => `“${name}”`).join(" or ");
  return `Where there is no line, the procedure gives no answer${names && `, or its answer depends on ${names}, which is not given`}.`;
}

function drawPanel(current, original, panel) {
  const earlier = counterpart(original, panel);
  const [x, y] = pointOf(current, panel);
  const points = { recommended: earlier ? pointOf(original, earlier) : [NaN], point: [x, current.isRefused ? NaN : y] };
  const marks = panel.marks.map(([name, node]) => [name, current.evaluation.values[node]]);
  const corners = [x, ...marks.map(([, at]) => at)].filter(Number.isFinite);
  const left = Math.min(panel.range[0], ...corners);
  const right = Math.max(panel.range[1], ...corners.map((at) => 1.05 * at));
  const even = Array.from({ length: PLOT.points + 1 }, (_, at) => left + (at / PLOT.points) * (right - left));
  const xs = [...even, ...corners, ...corners.map((at) => at * (1 - 1e-9))].sort((a, b) => a - b);
  const curves = curveValues(current, panel, xs);
  const heights = [0, ...curves.flat(), points.recommended[1]].filter(Number.isFinite);
  const [bottom, top] = [1.1 * Math.min(...heights), 1.2 * Math.max(...heights) || 1];
  const across = (at) => PLOT.left + ((at - left) / (right - left)) * (PLOT.width - PLOT.left - PLOT.right);
  const up = (at) => PLOT.top + ((top - at) / (top - bottom)) * (PLOT.height - PLOT.top - PLOT.bottom);
  const label = (words, atX, atY, anchor, more = {}) => shape("text", { x: atX, y: atY, "text-anchor": anchor, ...more }, words);
  const figure = (at) => withUnit(digitsOf(at, null), "");
  const drawn = [
    ...ticks(bottom, top).flatMap((at) => [
      shape("line", { x1: across(left), x2: across(right), y1: up(at), y2: up(at) }),
      label(figure(at), PLOT.left - 5, up(at) + 4, "end"),
    ]),
    ...ticks(left, right).map((at) => label(figure(at), across(at), up(bottom) + 14, "middle")),
    ...marks.filter(([, at]) => Number.isFinite(at)).flatMap(([name, at], row) => {
      return [
        shape("line", { class: "mark", x1: across(at), x2: across(at), y1: PLOT.top + 12 * (row + 1), y2: up(bottom) }),
        label(name, ...markPlace(name, across(at), row, marks.map(([, each]) => Math.sign(at - each) || 0))),
      ];
    }),
    ...curves.map((values, order) => {
      const steps = values.map((at, n) => (Number.isFinite(at) ? `${Number.isFinite(values[n - 1]) ? "L" : "M"}${across(xs[n]).toFixed(1)} ${up(at).toFixed(1)}` : ""));
      return shape("path", { class: `curve-${order}`, d: steps.join("") });
    }).reverse(),
    ...Object.entries(points)
      .filter(([, at]) => at.every(Number.isFinite))
      .map(([style, [atX, atY]]) => shape("circle", { class: style, cx: across(atX), cy: up(atY), r: style === "point" ? 4 : 6 })),
  ];
  const picture = shape("svg", { viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: "img", "aria-label": `${panel.y} against ${panel.x}` }, ...drawn);
  const key = panel.curves.map(([name], order) => element("span", {}, element("i", { class: `curve-${order}` }), name));
  // The titles are outside the picture, where a long one can wrap.
  const [yTitle, xTitle] = [element("p", { class: "y-title" }, panel.y), element("p", { class: "x-title" }, panel.x)];
  return element("figure", {}, yTitle, picture, xTitle, element("figcaption", {}, ...key, ...paragraphs([panel.caveat, gapInWords(current, xs, curves[0])].filter(Boolean))));
}
