// Arrows and streamlines, traced through the vectors that a raster holds for its pixels.

function fastest(raster) {
  let square = 0;
  for (let pixel = 0; pixel < raster.flowX.length; pixel++) {
    square = Math.max(square, raster.flowX[pixel] ** 2 + raster.flowY[pixel] ** 2);
  }
  return Math.sqrt(square);
}

/** Light on dark, to show on any colour. */
function strokeTwice(context, path, density) {
  [["rgba(0,0,0,0.45)", 2.4], ["#fff", 1]].forEach(([colour, width]) => {
    Object.assign(context, {strokeStyle: colour, lineWidth: width * density, lineCap: "round", lineJoin: "round"});
    context.stroke(path);
  });
}

function addHead(path, x, y, [alongX, alongY], size) {
  path.moveTo(x - size * (alongX - alongY / 2), y - size * (alongY + alongX / 2));
  path.lineTo(x, y);
  path.lineTo(x - size * (alongX + alongY / 2), y - size * (alongY - alongX / 2));
}

function arrows(raster, density) {
  const path = new Path2D();
  const spacing = 22 * density;
  const scale = 1.3 * spacing / fastest(raster);
  for (let y = spacing / 2; y < raster.height; y += spacing) {
    for (let x = spacing / 2; x < raster.width; x += spacing) {
      const [across, down] = [raster.flowX, raster.flowY].map((flow) => scale * flow[raster.pixel(x, y)]);
      const length = Math.hypot(across, down);
      if (length > density) {
        path.moveTo(x - across / 2, y - down / 2);
        path.lineTo(x + across / 2, y + down / 2);
        addHead(path, x + across / 2, y + down / 2, [across / length, down / length], Math.min(6 * density, length / 2));
      }
    }
  }
  return path;
}

/** Evenly spaced: a line starts in a free cell of a grid, and ends where it meets another. */
function streamlines(raster, density) {
  const path = new Path2D();
  const spacing = 10 * density;
  const columns = Math.ceil(raster.width / spacing);
  const owners = new Map();
  const cell = (x, y) => Math.floor(y / spacing) * columns + Math.floor(x / spacing);
  const still = 1e-3 * fastest(raster);
  const direction = (x, y) => {
    const pixel = raster.pixel(x, y);
    const speed = pixel < 0 ? 0 : Math.hypot(raster.flowX[pixel], raster.flowY[pixel]);
    return speed > still && [raster.flowX[pixel] / speed, raster.flowY[pixel] / speed];
  };
  const follow = (seed, sign) => {
    const line = [seed];
    for (let [x, y] = seed; line.length < 3000;) {
      const first = direction(x, y);
      const middle = first && direction(x + sign * first[0], y + sign * first[1]);
      const next = middle && [x + 2 * sign * middle[0], y + 2 * sign * middle[1]];
      const hidden = !next || !direction(...next) || Math.abs(raster.depth[raster.pixel(...next)] - raster.depth[raster.pixel(x, y)]) > 12;
      if (hidden || (owners.get(cell(...next)) || seed) !== seed) {
        break;
      }
      line.push([x, y] = next);
      if (line.length > 12 && Math.hypot(x - seed[0], y - seed[1]) < spacing / 2) {
        return [...line, seed];
      }
    }
    return line;
  };
  for (let y = spacing; y < raster.height; y += spacing) {
    for (let x = spacing; x < raster.width; x += spacing) {
      const seed = [x + spacing / 2, y + spacing / 2];
      if (!direction(...seed) || [-1, 0, 1].some((i) => [-1, 0, 1].some((j) => owners.has(cell(...seed) + i * columns + j)))) {
        continue;
      }
      const ahead = follow(seed, 1);
      const line = ahead.length > 1 && ahead[ahead.length - 1] === seed ? ahead : [...follow(seed, -1).reverse(), ...ahead];
      if (line.length > 1.5 * spacing) {
        line.forEach((point) => owners.set(cell(...point), seed));
        line.forEach((point, i) => (i === 0 ? path.moveTo(...point) : path.lineTo(...point)));
        const middle = line[line.length >> 1];
        addHead(path, ...middle, direction(...middle), 5 * density);
      }
    }
  }
  return path;
}
