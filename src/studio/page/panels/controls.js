// The controls that the panels are made of.

import { h } from "../core/dom.js";
import { icon } from "../core/icons.js";
import { MILLIMETRES, parseLength, parseNumber } from "../core/lengths.js";
import { feetAndInches, isOnATapeMark, parseScale } from "../core/notation.js";
import { toast, update } from "../core/store.js";
import { capital } from "../core/words.js";

/** @param {Event} event */
function inputOf(event) {
  return /** @type {HTMLInputElement} */ (event.target);
}

/**
 * @param {string} label @param {() => unknown} act
 * @param {{icon?: string, primary?: boolean, disabled?: boolean, title?: string}} [options]
 */
export function button(label, act, { icon: name, primary, disabled, title } = {}) {
  return h(
    primary ? "button.primary" : "button",
    { type: "button", onclick: () => act(), disabled, title },
    name && icon(name),
    label,
  );
}

/**
 * @param {string} name @param {string} label @param {() => unknown} act
 * @param {{keys?: string, pressed?: boolean, disabled?: boolean}} [options]
 */
export function iconButton(name, label, act, { keys, pressed, disabled } = {}) {
  const title = keys ? `${label} (${keys})` : label;
  return h(
    "button.quiet.square",
    {
      type: "button",
      onclick: () => act(),
      title,
      "aria-label": label,
      "aria-pressed": pressed,
      disabled,
    },
    icon(name),
  );
}

/** @param {string} label @param {Child} control @param {string | null} [unit] */
function field(label, control, unit) {
  return h(
    "label.field",
    {},
    h("span", {}, label),
    h("span.box", {}, control, unit && h("span.unit", { "aria-hidden": true }, unit)),
  );
}

/** @param {number | null} value @param {string | null} [unit] */
function shownNumber(value, unit) {
  if (value === null) return "";
  return unit === "ft" && isOnATapeMark(value)
    ? feetAndInches(value)
    : Number(value.toPrecision(9));
}

/** @typedef {{unit?: string | null, min?: number, max?: number, placeholder?: string, clear?: () => unknown}} NumberOptions */

/**
 * In a unit of length, it takes any other too. With `clear`, it may be left empty. It is a text
 * field, since a browser's own number field drops the characters that it does not know.
 * @param {string} label @param {number | null} value @param {(value: number) => unknown} set @param {NumberOptions} [options]
 */
export function numberInput(
  label,
  value,
  set,
  { unit, min = -1e12, max = 1e12, placeholder, clear } = {},
) {
  /** @param {string} text */
  const parse = (text) => {
    const bare = unit && text.endsWith(unit) ? text.slice(0, -unit.length) : text;
    const number =
      unit === null || (unit && unit in MILLIMETRES) ? parseLength(text, unit) : parseNumber(bare);
    if (number >= min && number <= max) return number;
    const least = min > 0 && min < 1e-3 ? "above 0" : `at least ${min}`;
    throw new RangeError(
      `it must be ${number < min ? least : `at most ${max}`} ${unit ?? ""}`.trim(),
    );
  };
  /** @param {Event} event */
  const onchange = (event) => {
    const input = inputOf(event);
    try {
      if (input.value.trim() || !clear) set(parse(input.value.trim()));
      else clear();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      input.value = input.defaultValue;
      toast(`${label} is unchanged: ${error.message}.`, true);
    }
  };
  return h("input", {
    type: "text",
    value: shownNumber(value, unit),
    placeholder,
    autocomplete: "off",
    spellcheck: "false",
    "aria-label": label,
    onchange,
  });
}

/** @param {string} label @param {number | null} value @param {(value: number) => unknown} set @param {NumberOptions} [options] */
export function numberField(label, value, set, options = {}) {
  const namesItsUnit = value !== null && typeof shownNumber(value, options.unit) === "string";
  return field(label, numberInput(label, value, set, options), namesItsUnit ? null : options.unit);
}

/** A drawing's scale, as `1:80`. @param {string} label @param {number | null} factor @param {(factor: number | null) => unknown} set */
export function scaleField(label, factor, set) {
  /** @param {string} text */
  const take = (text) => {
    try {
      set(text ? parseScale(text) : null);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      toast(`${label} is unchanged: ${error.message}.`, true);
    }
  };
  return textField(label, factor === null ? "" : `1:${factor}`, take, "such as 1:50");
}

/** @param {string} label @param {string} value @param {(value: string) => unknown} set @param {string} [placeholder] */
export function textField(label, value, set, placeholder) {
  return field(
    label,
    h("input", {
      type: "text",
      value,
      placeholder,
      "aria-label": label,
      onchange: (event) => set(inputOf(event).value.trim()),
    }),
  );
}

/** @param {string} label @param {string[]} lines @param {(lines: string[]) => unknown} set @param {string} placeholder */
export function linesField(label, lines, set, placeholder) {
  /** @param {Event} event */
  const onchange = (event) =>
    set(
      inputOf(event)
        .value.split("\n")
        .map((line) => line.trim())
        .filter(Boolean),
    );
  return field(
    label,
    h("textarea", {
      value: lines.join("\n"),
      rows: 4,
      placeholder,
      spellcheck: "false",
      "aria-label": label,
      onchange,
    }),
  );
}

/** @param {string[][]} entries each the class of a mark, and what it means */
export function legend(entries) {
  return h(
    "ul.key",
    {},
    entries.map(([role, meaning]) => h("li", {}, h(`span.mark.${role}`), meaning)),
  );
}

/** @param {string} label @param {string} value @param {string[][]} options each a value and its title @param {(value: string) => unknown} set */
export function select(label, value, options, set) {
  const items = options.map(([name, text]) =>
    h("option", { value: name, selected: name === value }, text ?? name),
  );
  return h(
    "select",
    { "aria-label": label, onchange: (event) => set(inputOf(event).value) },
    items,
  );
}

/** @param {string} label @param {string} value @param {string[][]} options @param {(value: string) => unknown} set */
export function selectField(label, value, options, set) {
  return field(label, select(label, value, options, set));
}

/** @param {string} label @param {number} value @param {{max: number, step: number | "any", text?: string}} range @param {(value: number) => unknown} set */
export function slider(label, value, { max, step, text }, set) {
  return h("input", {
    type: "range",
    min: 0,
    max,
    step,
    value,
    "aria-label": label,
    "aria-valuetext": text,
    oninput: (event) => set(inputOf(event).valueAsNumber),
  });
}

/** @param {string} label @param {boolean} checked @param {(checked: boolean) => unknown} set @param {{note?: Child, sample?: Child, title?: string}} [extras] */
export function toggle(label, checked, set, { note, sample, title } = {}) {
  const input = h("input", {
    type: "checkbox",
    checked,
    "aria-label": label,
    onchange: (event) => set(inputOf(event).checked),
  });
  return h(
    "label.toggle",
    { title },
    input,
    h("span.grow", {}, label, note && h("small", {}, note)),
    sample,
  );
}

/** @param {string} heading @param {Child[]} children */
export function section(heading, ...children) {
  return h(
    "section",
    { "data-key": heading, "aria-label": heading },
    h("h2", {}, heading),
    children,
  );
}

/** @param {Child[]} children */
export function row(...children) {
  return h("div.row", {}, children);
}

/** @param {Child} text */
export function hint(text) {
  return h("p.hint", {}, text);
}

/** @param {"good" | "warn" | "bad" | "info"} kind @param {string} headline @param {Child[]} more */
export function notice(kind, headline, ...more) {
  return h(
    `div.notice.${kind}`,
    { role: "status" },
    icon(kind),
    h("div", {}, h("strong", {}, capital(headline)), more),
  );
}

/** @param {Problem} problem @param {Child} [more] */
export function problemNotice({ status, message, help }, more) {
  return notice(
    status === "cancelled" ? "info" : "bad",
    message,
    help && h("p", {}, `${capital(help)}.`),
    more,
  );
}

/** @param {string} label @param {string} value */
export function figure(label, value) {
  return h("div", {}, h("dt", {}, label), h("dd", { "data-figure": label }, value));
}

/** Each row begins with its name. @param {string[]} headings @param {string[][]} rows */
export function table(headings, rows) {
  const cells = (/** @type {string[]} */ [name, ...values]) => [
    h("th", { scope: "row" }, name),
    values.map((value) => h("td", {}, value)),
  ];
  const head = h(
    "tr",
    {},
    headings.map((heading) => h("th", { scope: "col" }, heading)),
  );
  return h(
    "table",
    {},
    head,
    rows.map((row) => h("tr", {}, cells(row))),
  );
}

/** @param {string} heading @param {Child} content @param {Child} [actions] @param {boolean} [wide] */
export function dialog(heading, content, actions, wide = false) {
  const close = iconButton("close", "Close", () => update({ dialog: null }), { keys: "Esc" });
  return h(
    wide ? "div.dialog.wide" : "div.dialog",
    { role: "dialog", "aria-label": heading, "data-key": heading, tabindex: -1 },
    h("header", {}, h("h1", {}, heading), close),
    h("div.content", {}, content),
    actions && h("footer", {}, actions),
  );
}
