// A mesh and its fields, unpacked as they are needed.

const AXES = ["x", "y", "z"];
const KINDS = ["tetrahedra", "triangles", "bars", "edges", "outline"];

function unpack(text, Type) {
  const characters = atob(text || "");
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = characters.charCodeAt(i);
  }
  return new Type(bytes.buffer);
}

function valuesOf(variable, frame) {
  const {low, high, levels} = variable.frames[frame];
  // A zero, as at a wall, stays one.
  const zero = Math.round(-low / (high - low) * 0xffff);
  return new Float64Array(unpack(levels, Uint16Array))
    .map((level) => (level === zero && level % 0xffff > 0 ? 0 : low + (high - low) * level / 0xffff));
}

class Scene {
  constructor(packed) {
    Object.assign(this, packed);
    this.points = unpack(packed.points, Float32Array);
    this.count = this.points.length / 3;
    this.regions = packed.regions.map((region) => Object.fromEntries(
      KINDS.flatMap((kind) => [kind, `lives of ${kind}`]).map((key) => [key, unpack(region[key], Uint16Array)])));
    this.variables = new Map(packed.variables.map((variable) => [variable.name, variable]));
    this.vectors = [...this.variables.keys()].filter((name) => name.endsWith("_x")).map((name) => name.slice(0, -2))
      .filter((name) => !this.variables.has(name) && this.components(name).every((each) => each));
    // A vector's length is offered just before its components.
    this.fields = [...this.variables.keys()].flatMap((name) =>
      name.endsWith("_x") && this.vectors.includes(name.slice(0, -2)) ? [name.slice(0, -2), name] : [name]);
    this.ranges = new Map();
  }

  components(vector) {
    return AXES.slice(0, Math.max(2, this.dimension)).map((axis) => this.variables.get(`${vector}_${axis}`));
  }

  has(kind) {
    return this.regions.some((region) => region[kind].length > 0);
  }

  /** The regions, with those of their simplices that are there. */
  present(frame) {
    return this.regions.map((region) => Object.fromEntries(KINDS.map((kind) => {
      const [points, lives] = [region[kind], region[`lives of ${kind}`]];
      const lasts = (life) => life >> 8 <= frame && frame < (life & 0xff);
      return [kind, lives.length === 0 ? points : points.filter((_, i) => lasts(lives[Math.floor(i / (points.length / lives.length))]))];
    })));
  }

  /** Three numbers for each point; none where the field does not live. */
  vector(name, frame) {
    const all = new Float64Array(3 * this.count);
    this.components(name).forEach((component, axis) => {
      const values = valuesOf(component, frame);
      this.forLivePoints(component.blank, (point) => {
        all[3 * point + axis] = values[point];
      });
    });
    return all;
  }

  scalar(name, frame) {
    if (this.variables.has(name)) {
      return valuesOf(this.variables.get(name), frame);
    }
    const all = this.vectors.includes(name) ? this.vector(name, frame) : new Float64Array(3 * this.count);
    return new Float64Array(this.count).map((_, i) => Math.hypot(all[3 * i], all[3 * i + 1], all[3 * i + 2]));
  }

  /** The regions that a field does not live in. */
  blank(name) {
    return ((this.vectors.includes(name) ? this.components(name)[0] : this.variables.get(name)) || {blank: []}).blank;
  }

  forLivePoints(blank, action) {
    if (blank.length === 0) {
      for (let point = 0; point < this.count; point++) {
        action(point);
      }
    } else {
      this.regions.filter((_, number) => !blank.includes(number))
        .forEach((region) => [region.tetrahedra, region.triangles, region.bars].forEach((list) => list.forEach(action)));
    }
  }

  /** Of one frame, or else of all. Absent elements do not count. */
  range(name, frame) {
    const key = `${frame} ${name}`;
    if (!this.ranges.has(key)) {
      let [low, high] = [Infinity, -Infinity];
      if (frame === undefined) {
        this.times.map((_, each) => this.range(name, each)).forEach((range) => {
          [low, high] = [Math.min(low, range[0]), Math.max(high, range[1])];
        });
      } else {
        const values = this.scalar(name, frame);
        const status = this.status(frame);
        this.forLivePoints(this.blank(name), (point) => {
          if (!status || status[point] > 0.01) {
            low = Math.min(low, values[point]);
            high = Math.max(high, values[point]);
          }
        });
      }
      this.ranges.set(key, [low, high]);
    }
    return this.ranges.get(key);
  }

  /** At each point the share of the elements there that are present, if any can be absent. */
  status(frame) {
    return this.variables.has("element_status") ? this.scalar("element_status", frame) : null;
  }

  positions(frame, magnification) {
    const moved = magnification && this.vectors.includes("displacement") && this.vector("displacement", frame);
    return moved ? this.points.map((value, i) => value + magnification * moved[i]) : this.points;
  }

  /** The box around all frames, so that the view stands still while time passes. */
  bounds(magnification) {
    const low = [Infinity, Infinity, Infinity];
    const high = [-Infinity, -Infinity, -Infinity];
    (this.vectors.includes("displacement") ? this.times : [0]).forEach((_, frame) =>
      this.positions(frame, magnification).forEach((value, i) => {
        low[i % 3] = Math.min(low[i % 3], value);
        high[i % 3] = Math.max(high[i % 3], value);
      }));
    return {low, high, size: high.map((value, axis) => value - low[axis])};
  }
}
