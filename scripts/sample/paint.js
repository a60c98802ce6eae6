// Runs in the browser: paints one invented object on a canvas, and returns it as WebP.

/**
 * @param {{ style: string, motif: string, colours: string[], seed: number, width: number, height: number }} plan
 * @returns {string} A data URL.
 */
export function paint({ style, motif, colours, seed, width: w, height: h }) {
  const canvas = Object.assign(document.createElement("canvas"), { width: w, height: h });
  const pen = canvas.getContext("2d");
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const between = (low, high) => low + random() * (high - low);
  const times = (count, draw) => Array.from({ length: Math.round(count) }, (_, index) => draw(index));
  const [light, glow, middle, deep, dark] = colours;
  const mix = (a, b, share) => `color-mix(in oklab, ${a}, ${b} ${Math.round(share * 100)}%)`;
  const blend = (x1, y1, x2, y2, ...stops) => {
    const gradient = pen.createLinearGradient(x1, y1, x2, y2);
    stops.forEach((colour, index) => gradient.addColorStop(index / (stops.length - 1), colour));
    return gradient;
  };
  const trace = (points) => {
    pen.beginPath();
    points.forEach(([x, y]) => pen.lineTo(x, y));
  };
  const fill = (colour, alpha = 1) => {
    Object.assign(pen, { fillStyle: colour, globalAlpha: alpha }).fill();
    pen.globalAlpha = 1;
  };
  const shape = (colour, points, alpha) => (trace(points), fill(colour, alpha));
  const box = (colour, x, y, across, down, alpha) => shape(colour, [[x, y], [x + across, y], [x + across, y + down], [x, y + down]], alpha);
  const oval = (colour, x, y, across, down = across, turn = 0, alpha = 1) => {
    pen.beginPath();
    pen.ellipse(x, y, across, down, turn, 0, 7);
    fill(colour, alpha);
  };
  const stroke = (colour, lineWidth, points) => (trace(points), Object.assign(pen, { strokeStyle: colour, lineWidth }).stroke());
  const ridge = (colour, base, rise) => {
    const waves = times(4, (octave) => [between(2, 5) * 2 ** octave, between(0, 7), rise / 2.2 ** octave]);
    const height = (x) => waves.reduce((y, [pace, phase, size]) => y + Math.sin((x / w) * pace + phase) * size, base);
    shape(colour, [[0, h], ...times(w / 4 + 2, (step) => [step * 4, height(step * 4)]), [w, h]]);
    return height;
  };
  const sky = (horizon) => {
    box(blend(0, 0, 0, horizon, mix(middle, light, 0.45), light, glow), 0, 0, w, h);
    oval(mix(light, "white", 0.6), between(0.2, 0.8) * w, horizon * between(0.45, 0.8), w * 0.04);
    pen.filter = "blur(9px)";
    times(16, () => oval(random() < 0.5 ? light : middle, random() * w, random() * horizon * 0.7, between(60, 190), between(6, 22), 0, 0.35));
    pen.filter = "none";
  };

  const styles = {
    land() {
      sky(h * 0.55);
      times(5, (layer) => {
        const colour = mix(mix(glow, middle, 0.6), layer > 2 ? dark : deep, layer / 4.4);
        const ground = ridge(blend(0, h * 0.4, 0, h * 1.4, colour, mix(colour, light, 0.3)), h * (0.5 + layer * 0.1), h * (motif === "Mountains" ? 0.08 : 0.03));
        if (layer < 2 || motif === "Mountains") return;
        times(between(2, 7), () => {
          const [x, size] = [random() * w, layer * between(7, 14)];
          stroke(colour, size / 7, [[x, ground(x) + 4], [x, ground(x) - size]]);
          oval(colour, x, ground(x) - size * 1.5, size * (motif === "Poplars" ? 0.28 : 0.8), size * (motif === "Poplars" ? 1.3 : 0.75));
        });
      });
    },
    sea() {
      const horizon = h * between(0.55, 0.68);
      sky(horizon);
      ridge(mix(glow, deep, 0.45), horizon, h * 0.035);
      box(blend(0, horizon, 0, h, mix(glow, middle, 0.5), deep), 0, horizon, w, h);
      times(170, () => box(random() < 0.6 ? light : dark, random() * w - 30, horizon + random() ** 1.7 * (h - horizon), between(15, 90), 1.6, 0.22));
      times(between(2, 6), (index) => {
        const [x, y, size] = [between(0.1, 0.9) * w, horizon + 12 + index * 26, 34 + index * 24];
        shape(dark, [[x - size * 0.45, y], [x + size * 0.5, y - 3], [x + size * 0.34, y + size * 0.12], [x - size * 0.36, y + size * 0.12]]);
        shape(index % 2 ? light : mix(deep, "#8a3b22", 0.7), [[x, y - size * 1.1], [x + size * 0.42, y - 7], [x, y - 5]]);
        shape(mix(light, middle, 0.3), [[x - 3, y - size * 0.9], [x - 3, y - 5], [x - size * 0.36, y - 5]]);
      });
    },
    pot() {
      box(blend(0, 0, 0, h, "#8d8b88", "#c9c6c0", "#e4e1db"), 0, 0, w, h);
      const [top, foot] = motif === "Bowl" ? [h * 0.4, h * 0.74] : [h * 0.13, h * 0.87];
      const [belly, neck] = [between(0.35, 0.6), motif === "Bottle" ? 0.04 : between(0.09, 0.14)];
      const radius = (t) => w * (motif === "Bowl" ? 0.13 + 0.26 * Math.sqrt(1 - t * t) : neck + t * 0.04 + 0.17 * Math.exp(-(((t - belly) / 0.27) ** 2)) + 0.03 * Math.exp(-t * 16));
      const side = (sign) => times(81, (step) => [w / 2 + sign * radius(step / 80), top + ((foot - top) * step) / 80]);
      pen.filter = "blur(14px)";
      oval("#000", w * 0.54, foot, radius(1) * 1.5, 16, 0, 0.45);
      pen.filter = "none";
      shape(blend(0, top, 0, foot, ...(random() < 0.5 ? [light, glow] : [middle, deep])), [...side(-1), ...side(1).reverse()]);
      pen.clip();
      times(between(2, 5), () => {
        const [y, colour] = [between(top, foot), random() < 0.6 ? dark : light];
        if (random() < 0.5) box(colour, 0, y, w, between(4, 30), 0.85);
        else times(23, (step) => oval(colour, w / 2 + Math.sin((step - 11) / 7.2) * radius((y - top) / (foot - top)), y, 1 + 7 * Math.cos((step - 11) / 7.2), 18));
      });
      box(blend(w * 0.2, 0, w * 0.8, 0, "#0004", "#fff4", "#0000", "#0004", "#000a"), 0, 0, w, h);
    },
    plant() {
      box(blend(0, 0, w, h, "#f3ecd9", "#e8dcc0"), 0, 0, w, h);
      times(between(2, 4), () => {
        const [lean, tall, green] = [between(-0.26, 0.26) * w, between(0.5, 0.72) * h, mix("#54693f", deep, between(0, 0.4))];
        const at = (t) => [w / 2 + lean * t * t, h * 0.9 - tall * t];
        stroke(green, 3, times(31, (step) => at(step / 30)));
        const leaves = motif === "Fern" ? 40 : 8;
        times(leaves, (leaf) => {
          const [t, turn] = [0.15 + (0.82 * leaf) / leaves, leaf % 2 ? -0.55 : Math.PI + 0.55];
          const [[x, y], size] = [at(t), 66 * (1.08 - t)];
          oval(green, x + Math.cos(turn) * size, y + Math.sin(turn) * size, size, size / (motif === "Fern" ? 7 : 3.2), turn, 0.8);
        });
        if (motif === "Fern") return;
        const [[x, y], petals] = [at(1), motif === "Aster" ? 18 : 5];
        times(petals, (petal) => {
          const turn = (petal / petals) * 2 * Math.PI;
          oval(mix(middle, "#b5485d", 0.5), x + Math.cos(turn) * 28, y + Math.sin(turn) * 28, 28, 110 / petals, turn, 0.75);
        });
        oval("#c9982e", x, y, 10);
      });
    },
    cloth() {
      const size = w / Math.round(between(5, 9));
      box(dark, 0, 0, w, h);
      times(h / size + 1, (row) =>
        times(w / size, (column) => {
          const [x, y, colour] = [column * size, row * size, colours[(row + (motif === "Chevron" ? 0 : column)) % 4]];
          const diamond = (inset) => [[x + size / 2, y + inset], [x + size - inset, y + size / 2], [x + size / 2, y + size - inset], [x + inset, y + size / 2]];
          if (motif === "Chevron") return shape(colour, [[x, y], [x + size / 2, y - size / 2], [x + size, y], [x + size, y + size * 0.7], [x + size / 2, y + size * 0.2], [x, y + size * 0.7]]);
          if (motif === "Roundel") [0.46, 0.3, 0.14].forEach((share, ring) => oval(ring % 2 ? dark : colour, x + size / 2, y + size / 2, size * share));
          else [0, 0.2, 0.34].forEach((inset, ring) => shape(ring % 2 ? deep : colour, diamond(size * inset)));
        }),
      );
      times(h / 8, (thread) => box("#000", 0, thread * 8, w, 2, 0.07));
    },
    print() {
      box("#f4efe4", 0, 0, w, h);
      pen.globalCompositeOperation = "multiply";
      times(between(5, 9), (index) => {
        const [x, y, size, colour] = [between(0.3, 0.7) * w, between(0.28, 0.72) * h, between(0.08, 0.22) * w, colours[1 + (index % 4)]];
        if (motif === "Circles" || index % 3 === 0) oval(colour, x, y, size, size, 0, 0.8);
        else if (motif === "Sails") shape(colour, [[x, y - size * 1.2], [x + size, y + size], [x - size / 2, y + size]], 0.8);
        else box(colour, x - size / 2, y - size * 1.2, size * between(0.3, 1), size * 2.4, 0.8);
      });
    },
  };
  styles[style]();
  return canvas.toDataURL("image/webp", 0.72);
}
