// The page: its changes live in the address, as section.key=value joined by &.

let changes = [];

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

// A browser ignores an address that is replaced too often, as it would be under a slider.
const ADDRESS = { mostAtOnce: 60, within: 10000, pause: 400 };
let addressTimes = [];
let addressTimer;

function writeAddress() {
  clearTimeout(addressTimer);
  addressTimer = undefined;
  addressTimes.push(performance.now());
  const address = changes.map((pair) => pair.map(encodeURIComponent).join("=")).join("&");
  try {
    history.replaceState(null, "", address ? `#${address}` : location.href.split("#")[0]);
  } catch { // older versions of Safari allow fewer still
    location.replace(`#${address}`);
  }
}

function writeAddressSoon() {
  addressTimes = addressTimes.filter((time) => performance.now() - time < ADDRESS.within);
  if (addressTimes.length < ADDRESS.mostAtOnce) writeAddress();
  else addressTimer ??= setTimeout(writeAddress, ADDRESS.pause);
}

function readAddress() {
  clearTimeout(addressTimer);
  addressTimer = undefined;
  changes = location.hash.slice(1).split("&").filter(Boolean).map((pair) => {
    const [key, ...value] = pair.split("=");
    return [decoded(key).trim(), decoded(value.join("="))];
  });
  show();
}

/** Back returns to what was there. */
function reset() {
  if (addressTimer) writeAddress();
  if (changes.length) history.pushState(null, "", location.href);
  setChanges([]);
}

function setChanges(pairs, source) {
  changes = pairs;
  writeAddressSoon();
  show(source);
}

/** What a whole key names: its section, the rest of it, and the field or reading if there is one. */
function named(key) {
  const [name, ...rest] = key.split(".");
  const section = DATA.sections.find((each) => each.name === canonical(name));
  const found = section && lookUp(section, rest.join("."));
  return { section, typed: rest.join("."), key: found?.key, subject: found?.field ?? found?.reading };
}

function onChange(key, text, source) {
  const others = changes.filter(([other]) => named(other).subject !== named(key).subject);
  setChanges(text === undefined ? others : [...others, [key, text]], source);
}

function limitRow(section, limit) {
  const output = element("output", { name: `${section.name}.${limit.id}`, "aria-label": limit.name, "aria-live": limit.isChief ? "polite" : "off" });
  const [applied, unit, difference] = [element("small", {}), element("span", {}), element("td", { class: "number difference" })];
  const recommended = digitsToShow(limit.recommended, limit);
  const decided = limit.decided ? [element("br", {}), element("small", {}, `set at ${limit.decided}`)] : [];
  const row = element(
    "tr", {},
    element("th", { scope: "row" }, limit.name, applied),
    element("td", { class: "number" }, withUnit(recommended, limit.unit), ...decided),
    element("td", { class: "number" }, output, unit),
    difference,
  );
  return {
    row,
    limit,
    /** Returns it in words. With no case, there is no answer. */
    show(found) {
      const exported = found?.variant.limits[limit.id];
      const value = found ? shifted(found.shown(exported), limit.shift) : NaN;
      const digits = found ? digitsToShow(value, limit) : "no answer";
      if (output.textContent !== digits) output.replaceChildren(...groupsOf(digits).map((group) => element("span", {}, group)));
      output.dataset.value = found ? value : "";
      unit.textContent = found && limit.unit ? `\u00a0${limit.unit}` : "";
      applied.textContent = found ? found.evaluation.appliedInTurn(exported.node).join("; ") : "";
      const isMoved = Boolean(found) && Number(digits) !== Number(recommended);
      const decimals = Math.max(decimalsFor(value, limit), decimalsFor(limit.recommended, limit));
      const change = isMoved ? withUnit(digitsToShow(value - limit.recommended, limit, decimals), limit.unit) : "";
      difference.textContent = (isMoved && value > limit.recommended ? "+" : "") + change;
      row.classList.toggle("changed", isMoved);
      return `${limit.name}: ${found ? withUnit(digits, limit.unit) : digits}${isMoved ? ` (${difference.textContent})` : ""}`;
    },
  };
}

function stepRows(found) {
  const { section, variant, evaluation, steps } = found;
  return steps.flatMap((node) => {
    const step = variant.quantities[section.nodes[node].id];
    if (step.unit === undefined) return [];
    const cells = [["", step.equation], ["number", amount(found.shown(step), step)], ["", evaluation.applied(node).join("; ")]];
    const name = element("th", { scope: "row" }, step.name);
    return [element("tr", { "data-step": section.nodes[node].id }, name, ...cells.map(([style, words]) => element("td", { class: style }, words)))];
  });
}

const caseOf = (section, own) => new Case(section, own.map(({ typed, text }) => [typed, text]));

/** For each field or reading, the messages to show beside it, since the rest of the page may be far off. */
function messagesBySubject(found, original, own, subjects) {
  const beside = new Map(subjects.map((subject) => [subject, []]));
  const has = (some, message) => some.messages.some((each) => each.cause === message.cause);
  let withoutEach;
  for (const message of found.messages) {
    let owners = subjects.filter((subject) => message.ids.includes(subject.id ?? subject.key));
    if (!owners.length && !has(original, message)) { // it belongs to the changes without which it would not be said
      withoutEach ??= own.map((change) => caseOf(found.section, own.filter((other) => other !== change)));
      owners = own.filter((_, at) => !has(withoutEach[at], message)).map(({ subject }) => subject);
    }
    const isBlanked = (subject) => Number.isNaN(found.changed.get(subject?.id));
    for (const owner of message.kind === "note" ? owners.filter(isBlanked) : owners) beside.get(owner)?.push(message);
  }
  return beside;
}

function sectionView(section) {
  const original = new Case(section, []);
  const [form, controls] = controlsOf(section, onChange);
  const limits = section.limits.map((limit) => limitRow(section, limit));
  const headers = [["Limit, and its case or bound"], ["Recommended", "number"], ["What if", "number"], ["Change", "number difference"]];
  const limitTable = (isListed) => table(headers, limits.filter(({ limit }) => limit.isListed === isListed).map(({ row }) => row));
  const refusals = element("div", { class: "refusal", role: "alert" });
  const [warnings, notes, plots, otherPlots, steps] = ["warning", "notes", "plots", "plots", "steps"].map((style) => element("div", { class: style }));
  const brief = element("div", { class: "brief", "aria-hidden": "true" });
  const others = limits.some(({ limit }) => !limit.isListed) ? [limitTable(false)] : [];
  const outcome = element(
    "div", { class: "outcome" }, refusals, warnings, plots,
    element("p", { class: "key" }, original.variant.panels.length ? "The ring is the recommendation, and the dot is this case." : ""),
    limitTable(true), notes, otherPlots,
    element("details", {}, element("summary", {}, "Every step"), steps, ...others),
  );
  const heading = element("h2", { tabindex: -1 }, section.title);
  form.prepend(brief);
  let last;
  return {
    heading,
    box: element("section", {}, heading, element("div", { class: "columns" }, form, outcome)),
    show(own, isStopped, source) {
      const state = JSON.stringify([isStopped, own.map(({ typed, text }) => [typed, text])]);
      if (state === last?.state) return last.found;
      const found = caseOf(section, own);
      const answered = found.isRefused || isStopped ? undefined : found;
      const ofKind = (wanted) => found.messages.filter(({ kind }) => kind === wanted);
      const beside = messagesBySubject(found, original, own, [...controls.keys()]);
      for (const [subject, control] of controls) {
        const change = own.find((each) => each.subject === subject);
        control.show(change, beside.get(subject).slice(0, 4), source);
        if (change && !source) control.box.closest("details")?.setAttribute("open", "");
      }
      const lines = limits.map((each) => [each.limit, each.show(answered)]);
      brief.replaceChildren(...paragraphs(lines.filter(([limit]) => limit.isChief).slice(0, 3).map(([, words]) => words)));
      refusals.replaceChildren(...messageLines(ofKind("refusal").slice(0, 8)));
      warnings.replaceChildren(...messageLines(ofKind("warning")));
      notes.replaceChildren(...messageLines(answered ? ofKind("note") : []));
      const drawn = found.evaluation && !isStopped ? found : Object.create(original, { isRefused: { value: true } });
      const figures = movedFirst(drawn, original).map((panel) => drawPanel(drawn, original, panel));
      plots.replaceChildren(...figures.slice(0, 2));
      otherPlots.replaceChildren(...figures.slice(2));
      steps.replaceChildren(table([["Step"], ["Equation"], ["Value", "number"], ["Case or bound"]], answered ? stepRows(answered) : []));
      last = { state, found };
      return found;
    },
  };
}

const views = new Map(DATA.sections.map((section) => [section, sectionView(section)]));

function show(source) {
  const every = changes.map(([key, text]) => ({ ...named(key), whole: key, text }));
  const strays = every.filter(({ section }) => !section);
  const starts = DATA.sections.map(({ name }) => `${name}.`).join(" or ");
  document.getElementById("strays").replaceChildren(...paragraphs(strays.map(({ whole }) => `${whole.slice(0, 80)}: expected a key that starts with ${starts} Reset the page, or mend its address.`)));
  const cases = [...views].map(([section, view]) => view.show(every.filter((each) => each.section === section), strays.length > 0, source));
  // Only known keys, and numbers and names that have been read, reach the command.
  const settings = cases.flatMap((found) => found.settings);
  const quoted = settings.map((each) => ` --set ${/^[\p{L}\p{N}_.=+-]+$/u.test(each) ? each : `"${each}"`}`);
  document.getElementById("command").textContent = settings.length === changes.length
    ? `tacbook calc ${DATA.file}${quoted.join("")}`
    : "There is none until every value can be read.";
}

for (const [section, { heading, box }] of views) {
  document.getElementById("sections").append(box);
  const button = element("button", { type: "button" }, section.title);
  button.addEventListener("click", () => { heading.focus(); heading.scrollIntoView(); });
  if (views.size > 1) document.querySelector("nav").append(button);
}
document.getElementById("reset").addEventListener("click", reset);
for (const event of ["hashchange", "popstate"]) addEventListener(event, readAddress);
readAddress();
