"use strict";
// Reading and writing numbers as tacbook does.

/** value × 10 ** power, free of binary noise. */
function shifted(value, power) {
  if (!power || !Number.isFinite(value)) return value;
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + power}`);
}

/** Half up, once binary noise is dropped. With no decimals, every digit that could have been typed. */
function digitsOf(value, decimals) {
  if (decimals === null) {
    return value.toLocaleString("en", { useGrouping: false, maximumSignificantDigits: 10 });
  }
  const whole = Math.round(Math.abs(shifted(Number(value.toPrecision(12)), decimals)));
  const places = { minimumFractionDigits: Math.max(decimals, 0), useGrouping: false };
  return (value < 0 && whole ? "-" : "") + shifted(whole, -decimals).toLocaleString("en", places);
}

function groupsOf(digits) {
  const [whole, fraction] = digits.split(".");
  const groups = whole.split(/(?<=\d)(?=(?:\d{3})+$)/);
  if (fraction) groups.push(`${groups.pop()}.${fraction}`);
  return groups;
}

function withUnit(digits, unit) {
  const figure = groupsOf(digits).join("\u00a0").replace("-", "−");
  return unit ? `${figure}${unit === "%" ? "" : "\u00a0"}${unit}` : figure;
}

/** A value in the procedure's unit, in that of the results. */
function amount(value, form) {
  if (!Number.isFinite(value)) return "no value";
  return withUnit(digitsOf(shifted(value, form.shift), form.decimals), form.unit);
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

function isWithin(value, { low, high, open }) {
  const isAbove = low === null || (open[0] ? value > low : value >= low);
  return isAbove && (high === null || (open[1] ? value < high : value <= high));
}
