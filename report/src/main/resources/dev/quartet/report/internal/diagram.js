// Who feeds whom: subsystems on an ellipse, and a bowed arrow for each direction between two.

function diagram(subsystems, wires) {
  const names = [...new Set([...subsystems.keys(), ...wires.flatMap(({from, to}) => [from, to])])];
  const [width, height] = names.length < 3 ? [720, names.length < 2 ? 70 : 170] : [760, 150 + 60 * names.length];
  const boxes = new Map(names.map((name, i) => {
    const angle = Math.PI * (1 + 2 * i / names.length);
    const reach = names.length > 1 ? 1 : 0;
    return [name, {
      x: width / 2 + reach * (width / 2 - 110) * Math.cos(angle),
      y: height / 2 + (height / 2 - 40) * Math.sin(angle),
      half: clamp(4.5 * name.length + 12, 66, 105),
    }];
  }));
  const rim = (box, [x, y]) => {
    const share = 1 / Math.max(Math.abs(x - box.x) / (box.half + 4), Math.abs(y - box.y) / 28);
    return [box.x + share * (x - box.x), box.y + share * (y - box.y)];
  };
  const links = names.flatMap((from) => names.filter((to) => to !== from).map((to) => {
    const [a, b] = [boxes.get(from), boxes.get(to)];
    const bow = 70 / Math.hypot(b.x - a.x, b.y - a.y);
    const bend = [(a.x + b.x) / 2 + bow * (b.y - a.y), (a.y + b.y) / 2 - bow * (b.x - a.x)];
    const fields = wires.filter((wire) => wire.from === from && wire.to === to).map((wire) => wire.field);
    return {fields, bend, start: rim(a, bend), end: rim(b, bend)};
  })).filter(({fields}) => fields.length > 0);
  return svg("svg", {viewBox: `0 0 ${width} ${height}`, width, style: "max-width: 100%", role: "img", "aria-label": "Who feeds whom"},
    svg("marker", {id: "head", viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 7, markerHeight: 7, orient: "auto"},
      svg("path", {d: "M0 0L10 5L0 10z", fill: "#5b6475"})),
    links.map(({start, bend, end}) => svg("path", {class: "wire", d: `M${start} Q${bend} ${end}`, "marker-end": "url(#head)"})),
    links.flatMap(({fields, start, bend, end}) => fields.map((field, i) => svg("text", {
      class: "field",
      x: 0.36 * start[0] + 0.48 * bend[0] + 0.16 * end[0],
      y: 0.36 * start[1] + 0.48 * bend[1] + 0.16 * end[1] + 15 * (i - (fields.length - 1) / 2),
    }, field))),
    [...boxes].flatMap(([name, {x, y, half}]) => [
      svg("rect", {x: x - half, y: y - 24, width: 2 * half, height: 48, rx: 8}),
      svg("text", {x, y: y - 8, "font-weight": "bold"}, name),
      subsystems.has(name) && svg("text", {x, y: y + 10}, counted(subsystems.get(name).unknowns, "unknown")),
    ]));
}
