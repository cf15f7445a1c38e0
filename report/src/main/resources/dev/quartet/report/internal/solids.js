// Puts a scene's simplices on a raster, and closes the solid where it is cut or laid bare.

function verticesOf(scene, view, camera, bounds) {
  const positions = scene.positions(view.frame, view.displace);
  const pixels = camera.points(positions);
  const values = scene.scalar(view.field, view.frame);
  const flows = (view.arrows || view.streamlines) && camera.directions(scene.vector(view.vector, view.frame));
  const axis = AXES.indexOf(view.cut);
  // The side that faces the viewer is the one to be taken away.
  const side = axis < 0 ? 0 : Math.sign(camera.rows[2][axis]) || 1;
  const plane = axis < 0 ? 0 : bounds.low[axis] + clamp(view.at, 1e-4, 1 - 1e-4) * bounds.size[axis];
  const vertices = new Float64Array(scene.count * VERTEX);
  for (let point = 0, at = 0; point < scene.count; point++, at += VERTEX) {
    for (let k = 0; k < 3; k++) {
      vertices[at + X + k] = pixels[3 * point + k];
      vertices[at + FLOW_X + k] = flows ? flows[3 * point + k] : 0;
    }
    vertices[at + VALUE] = values[point];
    vertices[at + CUT] = axis < 0 ? -1 : side * (positions[3 * point + axis] - plane);
  }
  return vertices;
}

/** Any face whose points all touch an absent element may have been laid bare. */
function drawExposed(raster, vertices, tetrahedra, status, blank) {
  for (let i = 0; i < tetrahedra.length; i += 4) {
    for (let first = 0; first < 4; first++) {
      const [a, b, c] = [tetrahedra[i + first], tetrahedra[i + (first + 1) % 4], tetrahedra[i + (first + 2) % 4]];
      if (Math.max(status[a], status[b], status[c]) < 0.999) {
        raster.triangle(vertices, a * VERTEX, b * VERTEX, c * VERTEX, blank);
      }
    }
  }
}

function drawCut(raster, vertices, tetrahedra, blank) {
  const corners = new Float64Array(4 * VERTEX);
  const hidden = (i) => vertices[tetrahedra[i] * VERTEX + CUT] > 0;
  for (let i = 0; i < tetrahedra.length; i += 4) {
    if ((hidden(i) + hidden(i + 1) + hidden(i + 2) + hidden(i + 3)) % 4 === 0) {
      continue;
    }
    const all = [i, i + 1, i + 2, i + 3];
    let count = 0;
    for (const a of all.filter(hidden).map((k) => tetrahedra[k] * VERTEX)) {
      for (const b of all.filter((k) => !hidden(k)).map((k) => tetrahedra[k] * VERTEX)) {
        const share = vertices[a + CUT] / (vertices[a + CUT] - vertices[b + CUT]);
        for (let k = 0; k < VERTEX; k++) {
          corners[count * VERTEX + k] = k === CUT ? 0 : vertices[a + k] + share * (vertices[b + k] - vertices[a + k]);
        }
        count++;
      }
    }
    for (let first = 0; first + 3 <= count; first++) {
      raster.triangle(corners, first * VERTEX, (first + 1) * VERTEX, (first + 2) * VERTEX, blank);
    }
  }
}

function forPairs(points, action) {
  for (let i = 0; i < points.length; i += 2) {
    action(points[i] * VERTEX, points[i + 1] * VERTEX);
  }
}

function drawScene(raster, scene, view, vertices, density) {
  const blanks = scene.blank(view.field);
  const status = scene.status(view.frame);
  const regions = scene.present(view.frame);
  regions.forEach(({triangles, tetrahedra}, region) => {
    for (let i = 0; i < triangles.length; i += 3) {
      raster.triangle(vertices, triangles[i] * VERTEX, triangles[i + 1] * VERTEX, triangles[i + 2] * VERTEX, blanks.includes(region));
    }
    drawCut(raster, vertices, tetrahedra, blanks.includes(region));
    drawExposed(raster, vertices, status ? tetrahedra : [], status, blanks.includes(region));
  });
  regions.forEach(({bars}, region) =>
    forPairs(bars, (a, b) => raster.bar(vertices, a, b, 6 * density, blanks.includes(region))));
  regions.forEach(({edges, outline}) => {
    forPairs(outline, (a, b) => raster.line(vertices, a, b, 0.7));
    forPairs(view.mesh ? edges : [], (a, b) => raster.line(vertices, a, b, 0.45));
  });
}
