// Elements and numbers. Text always enters the page as text.

function filled(node, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children.flat().filter((child) => child));
  return node;
}

function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function note(text) {
  return html("p", {class: "note"}, text);
}

function rounded(value, digits = 6) {
  if (!Number.isFinite(value)) {
    return "not finite";
  }
  const short = Number(value.toPrecision(digits));
  return short !== 0 && (Math.abs(short) < 1e-3 || Math.abs(short) >= 1e6) ? short.toExponential() : String(short);
}

/** With enough digits to tell it from a value that is a step away. */
function distinct(value, step) {
  return Math.abs(value) < 1e-6 * step
    ? "0"
    : rounded(value, Math.max(3, Math.min(15, Math.ceil(Math.log10(Math.abs(value) / step)) + 2)));
}

function counted(count, thing) {
  return `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;
}

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
