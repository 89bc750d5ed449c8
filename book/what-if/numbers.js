"use strict";
// Reading and writing numbers as tacbook does.

/** value × 10 ** power, free of binary noise. */
function shifted(value, power) {
  if (!power || !Number.isFinite(value)) return value;
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + power}`);
}

const shortest = (value, digits) => value.toLocaleString("en", { useGrouping: false, maximumSignificantDigits: digits });

/** Half up, once binary noise is dropped. With no decimals, every digit that could have been typed. */
function digitsOf(value, decimals, digits = 10) {
  if (decimals === null) return shortest(value || 0, digits);
  const whole = BigInt(Math.round(Math.abs(shifted(Number(value.toPrecision(12)), decimals))));
  const places = Math.max(decimals, 0);
  const padded = whole < 1e15 ? String(whole * 10n ** BigInt(places - decimals)) : shortest(shifted(Number(whole), places - decimals), 12);
  const all = padded.padStart(places + 1, "0");
  return (value < 0 && whole ? "-" : "") + (places ? `${all.slice(0, -places)}.${all.slice(-places)}` : all);
}

const significant = (value, digits) => Number(shortest(Number(value.toPrecision(12)), digits));

/** A form's own, or more if those would hide a small value. */
function decimalsFor(value, { decimals, isStated, isFixed }) {
  const units = Math.abs(value) * 10 ** decimals;
  if (decimals === null || isFixed || !(units > 0 && units < (isStated ? 0.5 : DATA.small.below))) return decimals;
  return Math.max(decimals, (shortest(significant(value, DATA.small.digits), 12).split(".")[1] ?? "").length);
}

/** Rounded, and with no zeros after it if it is exact, unless the form states its decimals: 0.56, and not 0.56000. */
function digitsToShow(value, form, decimals = decimalsFor(value, form)) {
  const digits = digitsOf(value, decimals, form.digits);
  const isExact = Number(digits) === Number(value.toPrecision(12));
  return isExact && !form.isStated ? trimmed(digits) : digits;
}

const trimmed = (digits) => (digits.includes(".") ? digits.replace(/\.?0*$/, "") : digits);

function groupsOf(digits) {
  const [whole, fraction] = digits.split(".");
  const groups = whole.replace(/(\d)(?=(?:\d{3})+$)/g, "$1|").split("|");
  if (fraction) groups.push(`${groups.pop()}.${fraction}`);
  return groups;
}

function withUnit(digits, unit) {
  const figure = groupsOf(unit === "%" ? trimmed(digits) : digits).join("\u00a0").replace("-", "−");
  return unit ? `${figure}${unit === "%" ? "" : "\u00a0"}${unit}` : figure;
}

/** An input that is too long to have been typed, to fewer digits. Null for any other value. */
function digitsIfComputed(value, { computed }) {
  const [digits, power] = Number(Math.abs(value).toPrecision(12)).toExponential().split("e");
  if (!computed || digits.replace(".", "").length <= computed.over) return null;
  return digitsOf(value, Math.max(0, computed.digits - 1 - Number(power)));
}

/** A value in the procedure's unit, in that of the results. */
function amount(value, form) {
  if (!Number.isFinite(value)) return "no value";
  const reported = shifted(value, form.shift);
  return withUnit(digitsIfComputed(reported, form) ?? digitsToShow(reported, form), form.unit);
}

/** In plain digits. Throws what is wrong with it. */
function typedNumber(text) {
  const quoted = `'${text.slice(0, 60)}'`;
  const parts = /^([+-]?)([\d.,\s_'’]{1,60}?)(e[+-]?\d{1,3})?$/i.exec(text.replace("−", "-"));
  if (!parts) throw `${quoted} is not a number`;
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    throw `${quoted} could be ${text.replace(",", "")} or ${text.replace(",", ".")}: write one of those`;
  }
  const grouped = /^([1-9]\d{0,2}([.,\s_'’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;
  const [, whole, , fraction] = /^(\d*)()(?:[.,](\d*))?$/.exec(parts[2]) ?? grouped.exec(parts[2]) ?? [];
  if (!whole && !fraction) throw `${quoted} is not a number`;
  const plain = parts[1] + (whole.replace(/\D/g, "") || "0") + (fraction ? `.${fraction}` : "") + (parts[3] ?? "");
  const size = Math.abs(Number(plain));
  if (size >= 1e31 || (size < 1e-30 && /[1-9]/.test(parts[2]))) {
    throw `${quoted} is too large or too small to be meant`;
  }
  return plain;
}

const MASSES = [
  [/^(t|tonnes?|tons?)$/, 0], [/^(kt|kilotonnes?|thousand (t|tonnes|tons))$/, 3], [/^million (t|tonnes|tons)$/, 6], [/^kg$/, -3],
];

const PER_CENT = /^(%|per ?cent)$/;
const OTHER_SPELLINGS = { bn: "billion", mn: "million", mo: "month", yr: "year", y: "year", gram: "g" };

/** A unit as it is compared, whether it is typed in full or short, or for one or for several. */
function unitName(words) {
  const singular = words.trim().toLowerCase().replace(/(..)s$/, "$1");
  if (PER_CENT.test(singular)) return "%";
  return Object.hasOwn(OTHER_SPELLINGS, singular) ? OTHER_SPELLINGS[singular] : singular;
}

/** Its plain digits, in the field's unit or else in 10 ** `power` tonnes. It may be typed with a unit. */
function typedAmount(text, field, power) {
  const [, figure, words] = /^(.*?\d[.,]?(?:e[+-]?\d+)?)\s*([^\d\s.,_'’].*)?$/i.exec(text) ?? [text, text];
  const isPerCent = unitName(words ?? "") === "%";
  if (isPerCent && /^[-+−]/.test(figure)) throw `'${text.slice(0, 30)}' reads as a change; type the new value itself`;
  const hasOwnUnit = field.unit && !field.isMass;
  if (hasOwnUnit && text.toLowerCase().endsWith(field.unit.toLowerCase())) return typedNumber(text.slice(0, -field.unit.length).trim());
  if (!words) return typedNumber(text);
  if (hasOwnUnit && unitName(words) === unitName(field.unit)) return typedNumber(figure);
  const mass = field.isMass ? MASSES.find(([names]) => names.test(words.trim().toLowerCase())) : undefined;
  if (!mass && !(isPerCent && field.isShare)) {
    const expected = field.isMass ? "t or kt" : field.unit || (field.isShare ? "a plain number or a percentage" : "a plain number");
    throw `'${words.slice(0, 30)}' is not a unit of this value; expected ${expected}`;
  }
  return shortest(shifted(Number(typedNumber(figure)), mass ? mass[1] - power : -2), 17);
}

function isWithin(value, { low, high, open }) {
  const isAbove = low === null || (open[0] ? value > low : value >= low);
  return isAbove && (high === null || (open[1] ? value < high : value <= high));
}
