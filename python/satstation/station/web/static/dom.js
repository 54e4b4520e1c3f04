// Anyone with a transmitter writes our text, so it enters the page only here, and only as text nodes.

const HIDDEN_CHARACTERS = /[^\P{C}\n]|[\u2028\u2029]/gu;

function escaped(character) {
  const code = character.codePointAt(0);
  return code < 256 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u{${code.toString(16)}}`;
}

/** Replaces the children. Arrays are flattened, and null, undefined and false are left out. */
export function fill(element, ...children) {
  const kept = children.flat(Infinity).filter((child) => child != null && child !== false);
  element.replaceChildren(
    ...kept.map((child) =>
      child instanceof Node ? child : String(child).replace(HIDDEN_CHARACTERS, escaped),
    ),
  );
  return element;
}

function build(create, selector, children) {
  const [tag, ...classes] = selector.split(".");
  const element = create(tag);
  if (classes.length) element.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value != null && value !== false) element.setAttribute(name, value);
  }
  return fill(element, children);
}

/** html("a.button", {href, click: handler}, ...children); the attributes may be left out. */
export function html(selector, ...children) {
  return build((tag) => document.createElement(tag), selector, children);
}

export function svg(selector, ...children) {
  return build((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag), selector, children);
}

/** Gives a function that draws data anew only when it has changed, so a button stays under the finger. */
export function redrawing(element, draw) {
  let shown;
  return (data) => {
    const text = JSON.stringify(data);
    if (text !== shown) fill(element, draw(data));
    shown = text;
  };
}

export function badge(text, tone = "plain") {
  return html(`span.badge.${tone}`, text);
}

export function empty(text) {
  return html("p.empty", text);
}

export function heading(title, ...extras) {
  return html("div.heading", html("h2", title), html("div.row", extras));
}

/** From [label, value] pairs. Those with no value are left out. */
export function facts(pairs) {
  const known = pairs.filter(([, value]) => value != null && value !== "");
  return html(
    "dl.facts",
    known.map(([label, value]) => html("div", html("dt", label), html("dd", value))),
  );
}

/** From [value, text] pairs. */
export function chooser(label, choices, chosen, onChange) {
  return html(
    "select",
    { "aria-label": label, change: (event) => onChange?.(event.target.value) },
    choices.map(([value, text]) => html("option", { value, selected: value === chosen }, text)),
  );
}

let noticeTimer;

export function notify(text) {
  const notice = fill(document.querySelector("#notice"), text);
  notice.hidden = false;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.hidden = true), 6000);
}
