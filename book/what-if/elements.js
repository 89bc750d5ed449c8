// Making elements. A string among the children is always text.

function filledWith(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const element = (tag, attributes, ...children) => filledWith(document.createElement(tag), attributes, children);

// The parser puts what is inside an svg element in its namespace.
const SVG = new DOMParser().parseFromString("<svg>", "text/html").querySelector("svg").namespaceURI;
const shape = (tag, attributes, ...children) => filledWith(document.createElementNS(SVG, tag), attributes, children);

const paragraphs = (sentences) => [...new Set(sentences)].map((words) => element("p", {}, words));

const messageLines = (messages) => messages.map(({ kind, text, key }) => element("p", { class: `is-${kind}`, "data-key": key }, text));

function table(headers, rows) {
  const cells = headers.map(([words, style]) => element("th", { scope: "col", class: style ?? "" }, words));
  return element("table", {}, element("thead", {}, element("tr", {}, ...cells)), element("tbody", {}, ...rows));
}
