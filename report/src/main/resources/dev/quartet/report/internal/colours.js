// Colour maps that are straight in the lightness of OKLab, so that equal steps look equal.

/** Each gives the lightness, the chroma and the hue in degrees for a share from 0 to 1. */
const COLOUR_MAPS = new Map([
  ["blue to yellow", (s) => [0.3 + 0.62 * s, 0.12 - 0.14 * s + 0.2 * s * s, 305 - 203 * s]],
  ["black to gold", (s) => [0.17 + 0.79 * s, 0.06 + 0.5 * s - 0.45 * s * s, 285 + 180 * s]],
  ["blue, white, red", (s) => [0.97 - 1.04 * Math.abs(s - 0.5), 0.33 * Math.abs(s - 0.5), s < 0.5 ? 258 : 25]],
  ["grey", (s) => [0.2 + 0.75 * s, 0, 0]],
]);

function fromOklch([lightness, chroma, hue]) {
  const a = chroma * Math.cos(hue * Math.PI / 180);
  const b = chroma * Math.sin(hue * Math.PI / 180);
  const long = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const medium = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const short = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  return [
    4.0767416621 * long - 3.3077115913 * medium + 0.2309699292 * short,
    -1.2684380046 * long + 2.6097574011 * medium - 0.3413193965 * short,
    -0.0041960863 * long - 0.7034186147 * medium + 1.707614701 * short,
  ].map((linear) => clamp(linear, 0, 1))
    .map((linear) => Math.round(255 * (linear < 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055)));
}

function palette(name, count) {
  return Array.from({length: count}, (_, i) => fromOklch(COLOUR_MAPS.get(name)(count === 1 ? 0.5 : i / (count - 1))));
}

const css = (colour) => `rgb(${colour.join(",")})`;
