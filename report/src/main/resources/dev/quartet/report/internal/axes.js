// Axes and the colour bar, in the page's pixels, with the origin at the corner of the plot.

function ticks(low, high, about) {
  const rough = (high - low) / Math.max(1, about);
  const step = [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(rough))).find((each) => each >= rough);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({length: clamp(Math.floor(high / step + 1e-9) - first + 1, 0, 50) || 0}, (_, i) =>
    ({value: (first + i) * step, text: distinct((first + i) * step, step)}));
}

function label(context, text, x, y, textAlign = "center") {
  Object.assign(context, {textAlign, textBaseline: "middle", fillStyle: "#1d2330"});
  context.fillText(text, x, y);
}

function rule(context, from, to) {
  Object.assign(context, {strokeStyle: "#5b6475", lineWidth: 1});
  context.beginPath();
  context.moveTo(from[0], from[1]);
  context.lineTo(to[0], to[1]);
  context.stroke();
}

function drawFlatAxes(context, camera, origin, width, height) {
  const coordinate = (axis, pixel) => origin[axis] + (pixel - camera.shift[axis]) / camera.rows[axis][axis];
  const pixel = (axis, value) => (value - origin[axis]) * camera.rows[axis][axis] + camera.shift[axis];
  rule(context, [0, 0], [0, height]);
  rule(context, [0, height], [width, height]);
  ticks(coordinate(0, 0), coordinate(0, width), width / 70).forEach(({value, text}) => {
    rule(context, [pixel(0, value), height], [pixel(0, value), height + 5]);
    label(context, text, pixel(0, value), height + 15);
  });
  ticks(coordinate(1, height), coordinate(1, 0), height / 40).forEach(({value, text}) => {
    rule(context, [-5, pixel(1, value)], [0, pixel(1, value)]);
    label(context, text, -8, pixel(1, value), "right");
  });
  label(context, "x", width / 2, height + 34);
  label(context, "y", -66, height / 2);
}

/** Each along that edge of the box which is outermost: the lowest, or for an upright one the leftmost. */
function drawSolidAxes(context, camera, origin, {low, high}) {
  AXES.forEach((name, axis) => {
    const [across, down] = [camera.rows[0][axis], camera.rows[1][axis]];
    const length = Math.hypot(across, down);
    const sign = Math.abs(across) > 0.2 * length ? Math.sign(across) : Math.sign(down);
    const out = [-sign * down / length, sign * across / length];
    const corner = low.map((value, other) => (out[0] * camera.rows[0][other] + out[1] * camera.rows[1][other] > 0 ? high[other] : value));
    const at = (value, aside) => camera.point(corner.map((each, other) => (other === axis ? value : each)))
      .map((pixel, k) => pixel + aside * (out[k] || 0));
    if (!(length * (high[axis] - low[axis]) > 12)) {
      return;
    }
    rule(context, at(low[axis], 8), at(high[axis], 8));
    ticks(origin[axis] + low[axis], origin[axis] + high[axis], length * (high[axis] - low[axis]) / 55).forEach(({value, text}) => {
      rule(context, at(value - origin[axis], 8), at(value - origin[axis], 13));
      label(context, text, ...at(value - origin[axis], 27).slice(0, 2));
    });
    label(context, name, ...at((low[axis] + high[axis]) / 2, 52).slice(0, 2));
  });
}

function drawColourBar(context, colours, [low, high], name, left, height) {
  const band = height / colours.length;
  colours.forEach((colour, i) => {
    context.fillStyle = css(high > low ? colour : colours[colours.length >> 1]);
    context.fillRect(left, height - (i + 1) * band, 16, band + 0.5);
  });
  const marks = high > low ? (height < 150 ? [0, 0.5, 1] : [0, 0.25, 0.5, 0.75, 1]) : [0.5];
  marks.forEach((share) => label(
    context, high > low ? distinct(low + share * (high - low), (high - low) / 4) : rounded(low), left + 22, height * (1 - share), "left"));
  label(context, name, left + 100, -20, "right");
}
