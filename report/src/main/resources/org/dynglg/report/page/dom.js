/* exported element, paragraph, note, list, grid, table, section, disclosure, commandLine */

/** An element such as "p.note". Strings among the children stay text; null and false are skipped. */
function element(kind, ...children) {
  const [tag, ...classes] = kind.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}

const paragraph = (...children) => element("p", children);
const note = (...children) => element("p.note", children);
const grid = (...children) => element("div.grid", children);

function list(items) {
  return (
    items.length > 0 &&
    element(
      "ul",
      items.map((item) => element("li", item)),
    )
  );
}

/** A table of some records. A column is [heading, cell of a record], and "words" if it is prose. */
function table(records, columns) {
  const cell = (tag, [, , kind], content) => element(kind ? `${tag}.${kind}` : tag, content);
  const head = element(
    "tr",
    columns.map((column) => cell("th", column, column[0])),
  );
  const rows = records.map((record) =>
    element(
      "tr",
      columns.map((column) => cell("td", column, column[1](record))),
    ),
  );
  return element("div.table", element("table", element("thead", head), element("tbody", rows)));
}

/** A section of the page, with a link to it at the top. */
function section(title, ...children) {
  const node = element("section", element("h2", title), children);
  node.id = title.toLowerCase().replaceAll(" ", "-");
  const link = element("a", title);
  link.href = `#${node.id}`;
  document.querySelector("nav").append(link);
  return node;
}

/** A command, which wraps between its words rather than inside an option. */
function commandLine(command) {
  return element(
    "pre",
    command.split(/( +)/).map((part) => (/^\S+$/.test(part) ? element("span", part) : part)),
  );
}

/** Content that the reader can unfold. */
function disclosure(summary, open, ...children) {
  const node = element("details.variable", element("summary", summary), children);
  node.open = open;
  return node;
}
