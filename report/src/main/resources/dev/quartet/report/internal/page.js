// The sections of the report, from top to bottom.

function section(title) {
  return document.querySelector("main").appendChild(html("section", {id: title.toLowerCase().replace(/ /g, "-")}, html("h2", {}, title)));
}

const chartsIn = (parent) => parent.appendChild(html("div", {class: "charts"}));
const last = (list) => list[list.length - 1];

function showStatus({summary, convergence = []}) {
  const title = (summary && summary.title) || "Quartet report";
  const [step, time, length] = convergence.map(({y}) => last(y));
  const attempt = step === undefined ? "" : `\nThe last iteration was in step ${step}, `
    + (length > 0 ? `from t = ${rounded(time)} with a length of ${rounded(length)}.` : "a steady one.");
  const counts = summary && `${counted(summary.steps, "step")}${summary.time > 0 ? ` to t = ${rounded(summary.time, 9)}` : ""}`
    + ` (${summary.rejected_steps} rejected), ${counted(summary.coupling_iterations, "iteration")}`
    + ` and ${counted(summary.linear_iterations, "linear iteration")}`;
  const completed = summary && summary.status === "completed";
  document.title = title;
  document.querySelector("main").append(html("h1", {}, title), html("p", {class: completed ? "status completed" : "status"},
    html("strong", {}, completed ? "Completed" : !summary ? "Unfinished" : /^the run was interrupted/.test(summary.error) ? "Interrupted" : "Failed"),
    completed ? ` ${counts}.${summary.stopped_by ? ` It was ended by time.${summary.stopped_by}.` : ""}`
      : summary ? ` after ${counts}: ${summary.error}${attempt}\nWhat follows is the run up to there, and no final result.`
        : `: the run is still going, or was killed.${attempt}`));
}

function showWarnings({summary}) {
  const warnings = (summary && summary.warnings) || [];
  if (warnings.length > 0) {
    document.querySelector("main").append(html("div", {id: "warnings", class: "status warnings"},
      html("strong", {}, counted(warnings.length, "warning")), html("ul", {}, warnings.map((text) => html("li", {}, text)))));
  }
}

function showFields({scenes}) {
  const parent = scenes.length > 0 && section("Fields");
  scenes.forEach((packed, i) => {
    if (scenes.length > 1) {
      parent.append(html("h3", {}, i === 0 ? "The first mesh" : `The mesh of ${packed.name.replace("results-", "")}`));
    }
    new Viewer(new Scene(packed), i === 0 ? "" : `${i}.`).show(parent);
  });
}

function showMonitors({monitors = []}) {
  const measured = monitors.filter(({y}) => y.length > 0);
  if (measured.length > 0) {
    const parent = section("Monitors");
    parent.append(html("table", {}, measured.map(({name, y}) =>
      html("tr", {}, html("th", {}, name), html("td", {class: "number"}, rounded(last(y), 9))))));
    const charts = chartsIn(parent);
    measured.filter(({x}) => x.length > 1).forEach(({name, x, y}) => (x[0] < last(x)
      ? chart(charts, "time", name, [{name, x, y}])
      : chart(charts, "stage", name, [{name, x: x.map((_, i) => i + 1), y}])));
  }
}

function showProfiles({profiles}) {
  const parent = profiles.length > 0 && section("Profiles");
  profiles.forEach(({name, times, fields}) => {
    const select = html("select", {}, fields.map((field) => html("option", {}, field.name)));
    parent.append(html("div", {class: "controls"}, html("strong", {}, name), html("label", {}, "Field", select)));
    const charts = chartsIn(parent);
    let shown = null;
    select.oninput = () => {
      const field = fields[select.selectedIndex];
      if (shown) {
        shown.destroy();
      }
      shown = field && field.curves.length > 0
        && chart(charts, "distance", field.name, field.curves.map((curve, i) => ({...curve, name: `t = ${rounded(times[i], 4)}`})));
    };
    select.selectedIndex = Math.max(0, fields.findIndex((field) => field.name === "temperature"));
    select.oninput();
  });
}

function showConvergence({convergence = []}) {
  const [, , length, change] = convergence;
  const shown = [["relative change", change], ["step length", length]].filter(([, curve]) => curve && curve.y.some((value) => value > 0));
  if (shown.length > 0) {
    const charts = chartsIn(section("Convergence"));
    shown.forEach(([name, curve]) => chart(charts, "iteration", name, [{...curve, name}], true));
    charts.after(note("A solve ends as soon as its next change is known to be within the tolerance, so the last one shown may be larger."));
  }
}

function showBalances({summary}) {
  const {energy_balance: energy = {}, mass_balance: mass = {}, species_balance: species = {}} = summary || {};
  showBalance("Energy balance", Object.entries(energy));
  showBalance("Mass balance", Object.entries(mass).filter(([, {boundaries, stored}]) => stored !== 0 || Object.keys(boundaries).length > 0));
  showBalance("Species balance", Object.entries(species).flatMap(([subsystem, all]) =>
    Object.entries(all).map(([name, balance]) => [`${name} in ${subsystem}`, balance])));
}

function boundaryBars(boundary, total, radiation) {
  const label = `in through ${boundary.replace(/^unnamed$/, "faces with no name")}`;
  return Object.keys(radiation).includes(boundary)
    ? [[`${label} by radiation`, radiation[boundary]], [`${label} by convection or conduction`, total - radiation[boundary]]]
    : [[label, total]];
}

function showBalance(title, balances) {
  const parent = balances.length > 0 && section(title);
  balances.forEach(([name, {of, boundaries, radiation = {}, remainder, ...items}]) => parent.append(
    html("h3", {}, `${name}: ${of}`),
    bars([
      ...Object.entries(boundaries).flatMap(([boundary, value]) => boundaryBars(boundary, value, radiation)),
      ...Object.entries(items).reverse().map(([item, value]) => [item.replace("_", " "), value]),
      ["remainder", remainder],
    ]),
    note("The remainder is what has come in or been made, less what is stored.")));
}

function showActors({summary}) {
  const subsystems = new Map(Object.entries((summary && summary.subsystems) || {}));
  if (subsystems.size > 0) {
    section("Who feeds whom").append(diagram(subsystems, summary.wires || []));
    section("Time spent").append(
      bars([...[...subsystems].map(([name, {node, seconds}]) => [node ? `${name} on ${node}` : name, seconds]),
        ["the whole run", summary.seconds]], " s"),
      note("Actors may work side by side. The whole run includes the coordinator, which solves fully coupled systems and writes the results."));
  }
}

const data = JSON.parse(document.getElementById("data").textContent);
[showStatus, showWarnings, showFields, showMonitors, showProfiles, showConvergence, showBalances, showActors].forEach((show) => show(data));
