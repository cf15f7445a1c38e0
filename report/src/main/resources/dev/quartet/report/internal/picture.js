// One view of a scene on a canvas.

const MARGIN = {left: 76, right: 124, top: 34, bottom: 46};

class Picture {
  constructor(scene) {
    this.scene = scene;
    this.solid = scene.dimension === 3;
    this.canvas = html("canvas", {class: "picture", role: "img", "aria-label": "The field on the mesh"});
  }

  draw(view) {
    const {scene, canvas, solid} = this;
    if (!this.bounds || this.displace !== view.displace) {
      Object.assign(this, {bounds: scene.bounds(view.displace), displace: view.displace});
    }
    const width = Math.max(160, canvas.clientWidth - MARGIN.left - MARGIN.right);
    const natural = solid || view.stretch ? 0.7 * width : width * this.bounds.size[1] / this.bounds.size[0];
    const height = Math.round(clamp(natural || 0, 160, 540));
    const density = window.devicePixelRatio > 1 ? 2 : 1;
    const raster = new Raster(width * density, height * density);
    const fine = new Camera(this.bounds, solid, view, raster.width, raster.height);
    drawScene(raster, scene, view, verticesOf(scene, view, fine, this.bounds), density);
    Object.assign(this, {raster, density, width, height, camera: new Camera(this.bounds, solid, view, width, height)});

    const colours = palette(view.colours, view.smooth ? 256 : 16);
    const range = this.range(view);
    canvas.width = (width + MARGIN.left + MARGIN.right) * density;
    canvas.height = (height + MARGIN.top + MARGIN.bottom) * density;
    const context = canvas.getContext("2d");
    context.fillStyle = "#fff";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.putImageData(raster.image(colours, range), MARGIN.left * density, MARGIN.top * density);
    context.translate(MARGIN.left * density, MARGIN.top * density);
    [view.streamlines && streamlines, view.arrows && arrows].filter((trace) => trace)
      .forEach((trace) => strokeTwice(context, trace(raster, density), density));
    context.scale(density, density);
    context.font = "13px system-ui, sans-serif";
    if (solid) {
      drawSolidAxes(context, this.camera, scene.origin, this.bounds);
    } else {
      drawFlatAxes(context, this.camera, scene.origin, width, height);
    }
    drawColourBar(context, colours, range, scene.vectors.includes(view.field) ? `|${view.field}|` : view.field, width + 18, height);
  }

  /** White stands for zero, if the field has both signs. */
  range(view) {
    const [low, high] = this.scene.range(view.field, view.rescale ? view.frame : undefined)
      .map((found, end) => [parseFloat([view.low, view.high][end]), found].find(Number.isFinite));
    const reach = Math.max(-low, high);
    // Rounding is no contour.
    if (!(high - low > 1e-9 * reach)) {
      return [low || 0, low || 0];
    }
    return view.colours.includes("white") && low < 0 && high > 0 ? [-reach, reach] : [low, high];
  }

  /** Where a pointer is, in the plot's pixels. */
  place(event) {
    const box = this.canvas.getBoundingClientRect();
    const scale = (this.width + MARGIN.left + MARGIN.right) / box.width;
    return [(event.clientX - box.left) * scale - MARGIN.left, (event.clientY - box.top) * scale - MARGIN.top];
  }

  /** The point and the value under a pointer, if there is one. */
  probe(event) {
    const [x, y] = this.place(event);
    const pixel = this.raster.pixel(x * this.density, y * this.density);
    if (pixel < 0 || Number.isNaN(this.raster.value[pixel])) {
      return null;
    }
    const {rows, shift} = this.camera;
    const amounts = [x, y, this.raster.depth[pixel] / this.density].map((at, row) => (at - shift[row]) / dot(rows[row], rows[row]));
    const point = this.scene.origin.slice(0, this.scene.dimension)
      .map((origin, axis) => distinct(origin + dot(amounts, rows.map((row) => row[axis])), this.bounds.size[axis] / 10 || 1));
    return {point, value: this.raster.value[pixel]};
  }
}
