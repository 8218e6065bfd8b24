// What the two pictures share.
import { svg } from "../dom.js";

// Steps of the golden ratio round the hues keep neighbours apart, however many there are.
export function colourOf(voice) {
  const hue = (209 + 222.5 * voice) % 360;
  return `hsl(${hue} 62% calc(var(--lightness) + ${7 * (voice % 3)}%))`;
}

// A voice's marks, which a mute dims together.
export function voiceGroup(voice, ...marks) {
  const style = `color: ${colourOf(voice)}`;
  return svg("g", { class: "voice", "data-voice": voice, style }, ...marks);
}

// Evenly spaced beats to write numbers by, at most so many.
export function numberedBeats(period, most) {
  const least = Math.ceil(period / most);
  const steps = Array.from({ length: least + 1 }, (_, i) => least + i);
  const step = steps.find((d) => period % d === 0) ?? least;
  return Array.from({ length: Math.ceil(period / step) }, (_, i) => i * step);
}

export function picture(canon, shape, attributes, ...marks) {
  const name = `${canon.voices.length} voices over ${canon.period} beats, as a ${shape}`;
  return svg("svg", { class: shape, role: "img", "aria-label": name, ...attributes }, ...marks);
}
