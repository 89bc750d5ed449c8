// The sliders, boxes and lists. Each shows a change, and reports one to `onChange(key, text)`.

/** `explained` has each choice's whole words, which a list would cut off. */
function selectControl(name, key, choices, original, onChange, explained = {}) {
  const list = element("select", { id: key, name: key }, ...choices.map(([value, words]) => element("option", { value }, words)));
  list.addEventListener("change", () => onChange(key, list.value === original ? undefined : list.value));
  const [meaning, said] = [element("p", { class: "read" }), element("div", { class: "said" })];
  const box = element("div", { class: "field" }, element("label", { for: key }, name), list, meaning, said);
  return {
    box,
    show(change, messages) {
      const typed = canonical(change?.text ?? original);
      list.value = choices.find(([value]) => canonical(value) === typed)?.[0] ?? "NA";
      meaning.textContent = Object.hasOwn(explained, list.value) ? `${explained[list.value]}.` : "";
      said.replaceChildren(...messageLines(messages));
      box.classList.toggle("changed", Boolean(change));
    },
  };
}

function readingControl(section, reading, onChange) {
  const choices = reading.options.map(([value]) => [value, value.replaceAll("_", " ")]);
  return selectControl(reading.name, `${section.name}.${reading.key}`, choices, reading.chosen, onChange, Object.fromEntries(reading.options));
}

function fieldControl(section, field, onChange) {
  const [[ownKey, power]] = Object.entries(field.keys);
  const key = `${section.name}.${ownKey}`;
  const given = Object.hasOwn(section.given, field.id) ? section.given[field.id] : undefined;
  if (field.codes) {
    const original = field.codes.find(([, , code]) => code === given)?.[0] ?? "NA";
    return selectControl(field.name, key, [...field.codes, ["NA", "Not given"]], original, onChange);
  }
  const original = given === undefined ? "" : digitsOf(shifted(given, -power), null);
  const [min, max, step] = field.slider;
  const slider = element("input", { type: "range", min, max, step, "aria-label": `${field.name}, slider` });
  const typed = element("input", { type: "text", id: key, name: key, placeholder: "not given", autocomplete: "off", spellcheck: "false" });
  const before = element("small", {}, `(was ${original ? withUnit(original, field.unit) : "not given"})`);
  for (const input of [slider, typed]) {
    input.addEventListener("input", () => onChange(key, input.value.trim() === original ? undefined : input.value, input));
  }
  const row = element("div", { class: "row" }, slider, typed, element("span", { class: "unit" }, field.unit));
  const [read, said] = [element("p", { class: "read" }), element("div", { class: "said", id: `${key}.said` })];
  typed.setAttribute("aria-describedby", said.id);
  const box = element("div", { class: "field" }, element("label", { for: key }, field.name, " ", before), row, read, said);
  return {
    box,
    show(change, messages, source) {
      let text = change?.text ?? original;
      read.textContent = "";
      try {
        const digits = typedAmount(text.trim(), field, change && isInKt(change.key) ? 3 : 0);
        const value = shifted(Number(digits), change ? field.keys[change.key] - power : 0);
        if (source !== slider) slider.value = value;
        if (change && change.key !== ownKey) text = digitsOf(value, null);
        if (change && digits !== change.text.trim()) read.textContent = `Read as ${withUnit(digitsOf(value, null), field.unit)}.`;
      } catch (fault) {
        if (typeof fault !== "string") throw fault;
        if (!change) slider.value = min;
      }
      if (source !== typed) typed.value = text;
      typed.setAttribute("aria-invalid", messages.some(({ kind, ids }) => kind === "refusal" && ids.includes(field.id)));
      said.replaceChildren(...messageLines(messages));
      box.classList.toggle("changed", Boolean(change));
    },
  };
}

/** The element that holds them all, and each control by its field or reading. */
function controlsOf(section, onChange) {
  const controls = new Map();
  const groups = new Map();
  const place = (subject, title, isFolded, control) => {
    if (!groups.has(title)) {
      groups.set(title, isFolded ? element("details", {}, element("summary", {}, title)) : element("div", {}, element("h3", {}, title)));
    }
    groups.get(title).append(control.box);
    controls.set(subject, control);
  };
  const placeFields = (isFolded) => section.fields
    .filter((field) => field.isFolded === isFolded)
    .forEach((field) => place(field, field.group, isFolded, fieldControl(section, field, onChange)));
  placeFields(false);
  section.readings.forEach((reading) => place(reading, "Open readings", false, readingControl(section, reading, onChange)));
  placeFields(true);
  return [element("div", {}, ...groups.values()), controls];
}
