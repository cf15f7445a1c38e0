// Curves, drawn by uPlot, and bars.

function unitOf(values) {
  return 10 ** Math.floor(Math.log10(values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1));
}

/** Each curve has a name, x and y. Dragging zooms, and a double click resets. */
function chart(parent, xName, yName, curves, logarithmic) {
  const colours = curves.length === 1 ? [[45, 108, 181]] : palette("blue to yellow", curves.length + 1).slice(0, -1).reverse();
  // uPlot takes what is very small or large for nothing, so it is given multiples of a unit.
  const [xUnit, yUnit] = [unitOf(curves.flatMap(({x}) => x)), unitOf(curves.flatMap(({y}) => y))];
  const usable = (y) => (y === null || (logarithmic && !(y > 1e-20 * yUnit)) ? null : y / yUnit);
  const tables = curves.map(({x, y}) => [x.map((each) => each / xUnit), y.map(usable)]);
  const even = (unit) => (plot, values) => values.map((value) => distinct(value * unit, (values[1] - values[0] || 1) * unit));
  const powers = (plot, values) => values.map((value) => (value === null ? "" : rounded(value * yUnit, 2)));
  const decades = {filter: (plot, values) => values.map((value) => (/^1e/.test(value.toExponential(0)) ? value : null))};
  const reading = (unit) => (plot, value) => (value === null || value === undefined ? "–" : rounded(value * unit));
  const room = parent.clientWidth;
  const font = {font: "12px system-ui, sans-serif", labelFont: "13px system-ui, sans-serif"};
  return new uPlot({
    width: room > 760 ? Math.floor(room / 2) - 11 : room,
    height: 250,
    scales: {x: {time: false}, y: {distr: logarithmic ? 3 : 1}},
    axes: [
      {...font, label: xName, size: 32, space: 70, values: even(xUnit)},
      {...font, label: yName, size: 76, ...(logarithmic ? {values: powers, grid: decades, ticks: decades} : {values: even(yUnit)})},
    ],
    series: [
      {label: xName, value: reading(xUnit)},
      ...curves.map(({name}, i) => ({label: name, value: reading(yUnit), stroke: css(colours[i]), width: 1.6})),
    ],
  }, tables.length === 1 ? tables[0] : uPlot.join(tables), parent);
}

/** Rows of a name and a number, with bars from a common zero. */
function bars(rows, unit = "") {
  const low = Math.min(0, ...rows.map(([, value]) => value));
  const span = Math.max(0, ...rows.map(([, value]) => value)) - low || 1;
  return html("table", {}, rows.map(([name, value]) => {
    const bar = html("div", {class: value < 0 ? "negative" : ""});
    Object.assign(bar.style, {left: `${100 * (Math.min(0, value) - low) / span}%`, width: `${100 * Math.abs(value) / span}%`});
    return html("tr", {}, html("th", {}, name), html("td", {class: "number"}, rounded(value, unit ? 3 : 6) + unit),
      html("td", {}, html("div", {class: "bar"}, bar)));
  }));
}
