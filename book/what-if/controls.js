// The sliders, boxes and lists. Each shows a change, and reports one to `onChange(key, text)`.

function selectControl(name, key, choices, original, onChange) {
  const list = element("select", { id: key, name: key }, ...choices.map(([value, words]) => element("option", { value }, words)));
  list.addEventListener("change", () => onChange(key, list.value === original ? undefined : list.value));
  const box = element("div", { class: "field" }, element("label", { for: key }, name), list);
  return {
    box,
    show(change) {
      const typed = canonical(change?.text ?? original);
      list.value = choices.find(([value]) => canonical(value) === typed)?.[0] ?? "NA";
      box.classList.toggle("changed", Boolean(change));
    },
  };
}

function readingControl(section, reading, onChange) {
  return selectControl(reading.name, `${section.name}.${reading.key}`, reading.options, reading.chosen, onChange);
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
  if (min >= 0) typed.inputMode = "decimal";
  const before = element("small", {}, `(was ${original ? withUnit(original, field.unit) : "not given"})`);
  for (const input of [slider, typed]) {
    input.addEventListener("input", () => onChange(key, input.value.trim() === original ? undefined : input.value, input));
  }
  const row = element("div", { class: "row" }, slider, typed, element("span", { class: "unit" }, field.unit));
  const box = element("div", { class: "field" }, element("label", { for: key }, field.name, " ", before), row);
  return {
    box,
    show(change, isInvalid, source) {
      let text = change?.text ?? original;
      try {
        const value = shifted(Number(typedNumber(text.trim())), change ? field.keys[change.key] - power : 0);
        if (source !== slider) slider.value = value;
        if (change && change.key !== ownKey) text = digitsOf(value, null);
      } catch (fault) {
        if (typeof fault !== "string") throw fault;
        if (!change) slider.value = min;
      }
      if (source !== typed) typed.value = text;
      typed.setAttribute("aria-invalid", isInvalid);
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
