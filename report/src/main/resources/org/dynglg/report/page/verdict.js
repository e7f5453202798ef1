/* global element, paragraph, note, list, commandLine, essText, rhatText, whole */
/* exported verdictCard, provisional, warningCard, measures */

/** The three measures of a variable or a run as text, marked where they miss their targets. */
function measures(of, targets) {
  const mark = (text, misses) => (misses ? element("span.miss", `${text} ✗`) : text);
  const below = (ess, target) => mark(essText(ess), ess !== null && ess < target);
  return {
    bulk: below(of.essBulk, targets.bulkTarget),
    tail: below(of.essTail, targets.tailTarget),
    rhat: mark(rhatText(of.rhat, targets.rhatLimit), of.rhat > targets.rhatLimit),
  };
}

function verdictCard(verdict, worst) {
  const { bulk, tail, rhat } = measures(verdict, verdict);
  const tile = (name, value, aim) =>
    element("div", element("span.note", name), element("strong", value), element("span.note", aim));
  const slowest = worst
    .filter(({ misses }) => misses)
    .slice(0, 3)
    .map(({ name }) => name);
  const counts = verdict.headline.replace(/^.*?: (.)/, (all, first) => first.toUpperCase());
  return element(
    verdict.converged ? "div.verdict.good" : "div.verdict.bad",
    element("h2", verdict.converged ? "✓ Converged" : "✗ Not converged"),
    paragraph(
      element("strong", meaning(verdict)),
      ` ${counts}`,
      slowest.length > 0 && verdict.essBulk !== null && ` Look first at ${slowest.join(", ")}.`,
    ),
    list(verdict.faults),
    element(
      "div.tiles",
      tile("Least bulk ESS", bulk, `target ${whole(verdict.bulkTarget)}`),
      tile("Least tail ESS", tail, `target ${whole(Math.ceil(verdict.tailTarget))}`),
      tile("Largest R\u2011hat", rhat, `limit ${verdict.rhatLimit}`),
    ),
    verdict.sampler && samplerPart(verdict.sampler),
    verdict.advice.length > 0 && [
      element("h3", "What to do"),
      list(verdict.advice.map(suggestion)),
    ],
  );
}

/** What the three measures cannot show: divergences, and a mode that every chain missed. */
function samplerPart({ diverged, divergences, sharedSearch }) {
  return [
    divergences && element(diverged ? "p.miss" : "p", divergences),
    sharedSearch && note(sharedSearch),
  ];
}

function meaning({ converged, chains, rhat, rhatLimit, essBulk, sampler }) {
  if (converged && sampler?.diverged) {
    return "The draws meet the target, but some trajectories diverged, so check the estimates.";
  }
  if (converged) {
    return chains > 1
      ? "The chains agree and are long enough, so the draws describe this model's posterior."
      : "The chain is steady and long enough, but one chain cannot show a mode that it missed.";
  }
  if (essBulk === null) return "Nothing can be said from these draws.";
  return rhat > rhatLimit
    ? "Do not rely on the estimates yet: the chains have not settled on one answer."
    : "Do not rely on the estimates yet: the draws hold too little information.";
}

/** A line of advice, with any command at its end set apart for copying. */
function suggestion(advice) {
  const at = advice.indexOf(": dynglg ");
  return at < 0 ? advice : [advice.slice(0, at + 1), commandLine(advice.slice(at + 2))];
}

function provisional({ converged }) {
  return (
    !converged && element("p.miss", "The run has not converged, so all of this is provisional.")
  );
}

function warningCard(warnings) {
  return (
    warnings.length > 0 &&
    element("div.verdict.warning", element("h3", "Worth knowing"), list(warnings))
  );
}
