// Contrast as WCAG 2.2 defines it, for colours written #rrggbb.

/** How much of the text's colour the widget gives to makers, dates and labels. */
const MUTED = 0.82;

/** @param {string} colour */
const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) / 255);

/** @param {number[]} colour */
function luminance(colour) {
  const [red, green, blue] = colour.map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/**
 * @param {string} colour
 * @param {string} background
 */
function contrast(colour, background, opacity = 1) {
  const behind = channels(background);
  const seen = channels(colour).map((value, at) => value * opacity + behind[at] * (1 - opacity));
  const [darker, lighter] = [seen, behind].map(luminance).sort((a, b) => a - b);
  return (lighter + 0.05) / (darker + 0.05);
}

/** @param {Record<string, string>} colours */
export function contrastWarnings({ text, accent, background }) {
  const checks = [
    { what: "The text", ratio: contrast(text, background), least: 4.5 },
    { what: "The paler text of makers and dates", ratio: contrast(text, background, MUTED), least: 4.5 },
    { what: "The accent", ratio: contrast(accent, background), least: 3 },
  ];
  return checks
    .filter(({ ratio, least }) => ratio < least)
    .map(({ what, ratio, least }) => `${what} has poor contrast with the background: ${Math.floor(ratio * 10) / 10} to 1, where it needs ${least}.`);
}
