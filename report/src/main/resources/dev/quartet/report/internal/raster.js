// Fills triangles pixel by pixel. Contours then have exact edges, and no graphics card is needed.

/** What a vertex carries, in this order. It is hidden where CUT is positive. */
const [X, Y, DEPTH, VALUE, FLOW_X, FLOW_Y, FLOW_DEPTH, CUT, VERTEX] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

class Raster {
  constructor(width, height) {
    Object.assign(this, {width, height});
    this.depth = new Float32Array(width * height).fill(-Infinity);
    this.value = new Float64Array(width * height).fill(NaN);
    this.light = new Float32Array(width * height);
    this.ink = new Float32Array(width * height);
    this.flowX = new Float32Array(width * height);
    this.flowY = new Float32Array(width * height);
  }

  /** The vertices start at a, b and c. A blank triangle has no value, and no flow. */
  triangle(v, a, b, c, blank) {
    const [ux, uy, uz] = [v[b + X] - v[a + X], v[b + Y] - v[a + Y], v[b + DEPTH] - v[a + DEPTH]];
    const [wx, wy, wz] = [v[c + X] - v[a + X], v[c + Y] - v[a + Y], v[c + DEPTH] - v[a + DEPTH]];
    const area = ux * wy - uy * wx;
    if (!(Math.abs(area) > 1e-9)) {
      return;
    }
    const length = Math.sign(area) * Math.hypot(uy * wz - uz * wy, uz * wx - ux * wz, area);
    const [nx, ny, nz] = [(uy * wz - uz * wy) / length, (uz * wx - ux * wz) / length, area / length];
    const light = Math.min(1, 0.62 + 0.38 * nz - 0.12 * nx - 0.2 * ny);
    const left = Math.max(0, Math.ceil(Math.min(v[a + X], v[b + X], v[c + X]) - 0.5));
    const right = Math.min(this.width - 1, Math.max(v[a + X], v[b + X], v[c + X]) - 0.5);
    const top = Math.max(0, Math.ceil(Math.min(v[a + Y], v[b + Y], v[c + Y]) - 0.5));
    const bottom = Math.min(this.height - 1, Math.max(v[a + Y], v[b + Y], v[c + Y]) - 0.5);
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const s = ((x + 0.5 - v[a + X]) * wy - (y + 0.5 - v[a + Y]) * wx) / area;
        const t = ((y + 0.5 - v[a + Y]) * ux - (x + 0.5 - v[a + X]) * uy) / area;
        if (s < -1e-6 || t < -1e-6 || s + t > 1 + 1e-6) {
          continue;
        }
        const at = (k) => v[a + k] + s * (v[b + k] - v[a + k]) + t * (v[c + k] - v[a + k]);
        const pixel = y * this.width + x;
        if (at(DEPTH) >= this.depth[pixel] && at(CUT) <= 0) {
          // Only the part of a vector that lies in the surface is shown.
          const normal = at(FLOW_X) * nx + at(FLOW_Y) * ny + at(FLOW_DEPTH) * nz;
          this.depth[pixel] = at(DEPTH);
          this.light[pixel] = light;
          this.value[pixel] = blank ? NaN : at(VALUE);
          this.flowX[pixel] = blank ? 0 : at(FLOW_X) - normal * nx;
          this.flowY[pixel] = blank ? 0 : at(FLOW_Y) - normal * ny;
        }
      }
    }
  }

  /** A line of some width, as a ribbon that faces the viewer. */
  bar(v, a, b, width, blank) {
    const length = Math.hypot(v[b + X] - v[a + X], v[b + Y] - v[a + Y]);
    const corners = new Float64Array(4 * VERTEX);
    [a, a, b, b].forEach((end, k) => {
      const aside = (k % 2 - 0.5) * width / length;
      corners.set(v.subarray(end, end + VERTEX), k * VERTEX);
      corners[k * VERTEX + X] += aside * (v[b + Y] - v[a + Y]);
      corners[k * VERTEX + Y] -= aside * (v[b + X] - v[a + X]);
      corners[k * VERTEX + DEPTH] += width;
    });
    this.triangle(corners, 0, VERTEX, 2 * VERTEX, blank);
    this.triangle(corners, VERTEX, 2 * VERTEX, 3 * VERTEX, blank);
  }

  /** Marks what can be seen of a line on the surface. */
  line(v, a, b, ink) {
    const steps = Math.min(1e4, Math.ceil(Math.max(Math.abs(v[b + X] - v[a + X]), Math.abs(v[b + Y] - v[a + Y]), 1)));
    for (let step = 0; step <= steps; step++) {
      const at = (k) => v[a + k] + step / steps * (v[b + k] - v[a + k]);
      const pixel = this.pixel(at(X), at(Y));
      if (pixel >= 0 && at(DEPTH) + 4 >= this.depth[pixel] && at(CUT) <= 0) {
        this.ink[pixel] = Math.max(this.ink[pixel], ink);
      }
    }
  }

  pixel(x, y) {
    return x >= 0 && y >= 0 && x < this.width && y < this.height ? Math.floor(y) * this.width + Math.floor(x) : -1;
  }

  image(colours, [low, high]) {
    const image = new ImageData(this.width, this.height);
    const grey = [205, 208, 214];
    for (let pixel = 0; pixel < this.value.length; pixel++) {
      const share = high > low ? (this.value[pixel] - low) / (high - low) : 0.5;
      const colour = Number.isNaN(this.value[pixel]) ? grey : colours[clamp(Math.floor(share * colours.length), 0, colours.length - 1)];
      const pen = colour[1] < 70 ? 170 : 0;
      for (let channel = 0; channel < 3; channel++) {
        const plain = this.light[pixel] ? this.light[pixel] * colour[channel] : 255;
        image.data[4 * pixel + channel] = plain + this.ink[pixel] * (pen - plain);
      }
      image.data[4 * pixel + 3] = 255;
    }
    return image;
  }
}
