/* global element, note, list, section, commandLine */
/* exported factsSection */

function factsSection({ facts, notices, command }) {
  const group = ({ title, terms, values }) =>
    element(
      "div",
      element("h3", title),
      element(
        "dl",
        terms.map((term, i) => [element("dt", term), element("dd", values[i])]),
      ),
    );
  return section(
    "Data and settings",
    element("div.grid.thirds", facts.map(group)),
    notices.length > 0 && [element("h3", "How the data were used"), list(notices)],
    command && [
      element("h3", "To reproduce"),
      commandLine(command),
      note("Run it from the same folder, on the same data, with the same version."),
    ],
  );
}
