// A parallel projection on to a rectangle of pixels. Depth grows towards the viewer.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

class Camera {
  constructor(bounds, solid, view, width, height) {
    const [cosTurn, sinTurn, cosTilt, sinTilt] = [view.turn, view.tilt]
      .flatMap((degrees) => [Math.cos(degrees * Math.PI / 180), Math.sin(degrees * Math.PI / 180)]);
    const [right, up, near] = solid
      ? [[cosTurn, sinTurn, 0], [-sinTilt * sinTurn, sinTilt * cosTurn, cosTilt], [cosTilt * sinTurn, -cosTilt * cosTurn, sinTilt]]
      : [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
    const span = (direction) => dot(direction.map(Math.abs), bounds.size);
    const room = solid ? 0.82 : 0.96;
    const fits = [room * width / span(right), room * height / span(up)];
    const scales = view.stretch && !solid && fits.every(Number.isFinite) ? fits : fits.map(() => Math.min(...fits));
    const [across, down] = scales.map((scale) => scale * view.zoom);
    this.rows = [right.map((part) => across * part), up.map((part) => -down * part), near.map((part) => across * part)];
    const centre = bounds.low.map((value, axis) => value + bounds.size[axis] / 2);
    this.shift = [width * (0.5 + view.right), height * (0.5 + view.down), 0].map((at, row) => at - dot(this.rows[row], centre));
  }

  point(position) {
    return this.rows.map((row, i) => dot(row, position) + this.shift[i]);
  }

  points(positions) {
    return this.directions(positions).map((value, i) => value + this.shift[i % 3]);
  }

  directions(all) {
    return new Float64Array(all.length).map((_, i) => {
      const [row, first] = [this.rows[i % 3], i - i % 3];
      return row[0] * all[first] + row[1] * all[first + 1] + row[2] * all[first + 2];
    });
  }
}
