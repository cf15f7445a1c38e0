// The controls of a picture. The address holds the view, so that a link or a reload shows the same.

function usualView(scene) {
  const size = scene.bounds(0).size;
  const vector = ["velocity", "heat_flux"].find((name) => scene.vectors.includes(name)) || scene.vectors[0] || "";
  return {
    field: scene.fields.includes("temperature") ? "temperature" : scene.fields[0] || "",
    frame: scene.times.length - 1,
    colours: [...COLOUR_MAPS.keys()][0],
    low: "",
    high: "",
    smooth: false,
    rescale: false,
    mesh: false,
    vector,
    arrows: false,
    streamlines: vector === "velocity" && scene.dimension === 2,
    stretch: scene.dimension === 2 && Math.max(size[0], size[1]) > 20 * Math.min(size[0], size[1]),
    displace: 1,
    cut: "none",
    at: 0.5,
    turn: 35, tilt: 25, zoom: 1, right: 0, down: 0,
  };
}

class Viewer {
  constructor(scene, prefix) {
    Object.assign(this, {scene, prefix, usual: usualView(scene), picture: new Picture(scene), readout: note("")});
    this.view = {...this.usual};
    const asked = new URLSearchParams(location.hash.slice(1));
    Object.entries(this.usual).filter(([key]) => asked.has(prefix + key)).forEach(([key, usual]) => {
      const text = asked.get(prefix + key);
      this.view[key] = typeof usual === "string" ? text : typeof usual === "boolean" ? text === "true" : Number(text) || 0;
    });
    this.view.frame = clamp(Math.round(this.view.frame), 0, this.usual.frame);
    this.view.zoom = this.view.zoom > 0 ? this.view.zoom : 1;
    this.listen(this.picture.canvas);
  }

  change(changes) {
    Object.assign(this.view, changes);
    clearTimeout(this.pending);
    this.pending = setTimeout(() => this.draw());
    // Browsers limit how often the address may change.
    clearTimeout(this.unsaved);
    this.unsaved = setTimeout(() => {
      const asked = new URLSearchParams(location.hash.slice(1));
      Object.entries(this.view)
        .forEach(([key, value]) => (value === this.usual[key] ? asked.delete(this.prefix + key) : asked.set(this.prefix + key, value)));
      location.replace(`#${asked.toString() || "-"}`);
    }, 400);
  }

  draw() {
    this.picture.draw(this.view);
    this.clock.textContent = `t = ${rounded(this.scene.times[this.view.frame])}`;
    this.showProbe(null);
  }

  showProbe(found) {
    this.readout.textContent = found
      ? `${this.view.field} at (${found.point.join(", ")}) is about ${rounded(found.value, 5)}`
      : `Drag to ${this.picture.solid ? "turn, with Shift to " : ""}move; Ctrl and the wheel zoom; a double click resets.`;
  }

  listen(canvas) {
    const {view, picture} = this;
    let held = null;
    canvas.onpointerdown = (event) => {
      held = picture.place(event);
    };
    canvas.onpointermove = (event) => {
      const now = picture.place(event);
      if (held && event.buttons) {
        const [across, down] = [now[0] - held[0], now[1] - held[1]];
        this.change(picture.solid && !event.shiftKey
          ? {turn: Math.round(view.turn - across / 2), tilt: clamp(Math.round(view.tilt + down / 2), -90, 90)}
          : {right: view.right + across / picture.width, down: view.down + down / picture.height});
      }
      held = held && event.buttons ? now : null;
      this.showProbe(picture.probe(event));
    };
    canvas.onwheel = (event) => {
      if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        const factor = clamp(view.zoom * Math.exp(-clamp(event.deltaY, -40, 40) / 150), 0.5, 200) / view.zoom;
        const [x, y] = picture.place(event).map((at, axis) => at / (axis ? picture.height : picture.width) - 0.5);
        this.change({zoom: factor * view.zoom, right: x + factor * (view.right - x), down: y + factor * (view.down - y)});
      }
    };
    canvas.ondblclick = () => this.change(Object.fromEntries(["turn", "tilt", "zoom", "right", "down"].map((key) => [key, this.usual[key]])));
    window.addEventListener("resize", () => this.change({}));
  }

  choice(key, text, options) {
    this.view[key] = options.includes(this.view[key]) ? this.view[key] : this.usual[key];
    const select = html("select", {name: key}, options.map((option) => html("option", {value: option}, option)));
    select.value = this.view[key];
    select.oninput = () => this.change({[key]: select.value});
    return html("label", {}, text, select);
  }

  toggle(key, text) {
    const box = html("input", {type: "checkbox", name: key});
    box.checked = this.view[key];
    box.oninput = () => this.change({[key]: box.checked});
    return html("label", {}, box, text);
  }

  number(key, text, attributes) {
    const input = html("input", {name: key, ...attributes});
    input.value = this.view[key];
    input.oninput = () => this.change({[key]: typeof this.usual[key] === "string" ? input.value : Number(input.value) || 0});
    return html("label", {class: attributes.type === "range" ? "wide" : ""}, text, input);
  }

  player(slider) {
    const button = html("button", {}, "Play");
    let timer = null;
    button.onclick = () => {
      timer = timer ? clearInterval(timer) : setInterval(() => {
        slider.value = (this.view.frame + 1) % this.scene.times.length;
        slider.oninput();
      }, 120);
      button.textContent = timer ? "Pause" : "Play";
    };
    return button;
  }

  saver() {
    const button = html("button", {}, "Save picture");
    button.onclick = () => html("a", {download: `${this.view.field}.png`, href: this.picture.canvas.toDataURL()}).click();
    return button;
  }

  /** Adds itself to the page, where the canvas learns its width. */
  show(parent) {
    const {scene} = this;
    const row = (...controls) => html("div", {class: "controls"}, ...controls);
    const time = this.number("frame", "Time", {type: "range", min: 0, max: scene.times.length - 1});
    this.clock = html("output", {});
    if (scene.vectors.length === 0) {
      Object.assign(this.view, {arrows: false, streamlines: false});
    }
    filled(parent, {}, [
      row(this.choice("field", "Field", scene.fields), this.choice("colours", "Colours", [...COLOUR_MAPS.keys()]),
        this.number("low", "from", {type: "number", step: "any"}), this.number("high", "to", {type: "number", step: "any"}),
        this.toggle("smooth", "Smooth"), scene.has("edges") && this.toggle("mesh", "Mesh"),
        !this.picture.solid && this.toggle("stretch", "Stretch")),
      row(scene.vectors.length > 0 && [this.choice("vector", "Vector", scene.vectors), this.toggle("arrows", "Arrows"),
        this.toggle("streamlines", "Streamlines")],
      scene.vectors.includes("displacement") && this.number("displace", "Displacement ×", {type: "number", step: "any"}),
      this.picture.solid && [this.choice("cut", "Cut across", ["none", ...AXES]),
        this.number("at", "at", {type: "range", min: 0, max: 1, step: 0.005})], this.saver()),
      scene.times.length > 1 && row(this.player(time.lastChild), time, this.clock, this.toggle("rescale", "Colours for each time")),
      this.picture.canvas,
      this.readout,
      note(`${counted(scene.elements, "element")} and ${counted(scene.nodes, "node")}.`
        + (scene.count < scene.nodes ? ` Only ${counted(scene.count, "node")} are drawn, so small features may be missed.` : "")
        + (scene.times.length < scene.steps ? ` ${scene.times.length} of ${counted(scene.steps, "time")} are kept.` : "")
        + ` The whole result is in ${scene.name}.pvd.`),
    ]);
    this.draw();
  }
}
