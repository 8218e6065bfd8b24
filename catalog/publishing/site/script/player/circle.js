// A canon as a clock face, on which each voice is the same figure, turned.
import { svg } from "../dom.js";
import { numberedBeats, picture, voiceGroup } from "./drawing.js";

const FEW_POLYGONS = 12;
const SMALLEST_NUMBERED_DOT = 7; // pixels of radius
const SMALLEST_DOT = 4;

function place(period, beat, distance) {
  const angle = (2 * Math.PI * beat) / period;
  return [distance * Math.sin(angle), -distance * Math.cos(angle)].map((v) => v.toFixed(2));
}

// A dot for each beat, and a polygon through the dots of a voice.
function polygonMarks({ period, voices }, radius, dot) {
  const outlined = voices.length <= FEW_POLYGONS ? voices : voices.slice(0, 1);
  const polygons = outlined.map((beats, voice) => {
    const points = beats.map((beat) => place(period, beat, radius)).join(" ");
    return voiceGroup(voice, svg("polygon", { points, class: voice ? "copy" : "first" }));
  });
  const dots = voices.map((beats, voice) => {
    const marks = beats.flatMap((beat) => {
      const [x, y] = place(period, beat, radius);
      const number = svg("text", { x, y, class: "on-dot" }, voice + 1);
      return [svg("circle", { cx: x, cy: y, r: dot }), dot >= SMALLEST_NUMBERED_DOT ? number : ""];
    });
    return voiceGroup(voice, ...marks);
  });
  return [...polygons, ...dots];
}

// Where dots would be too small to tell apart, each voice has a ring to itself.
function ringMarks({ period, voices }, radius) {
  const width = Math.min(0.11, 0.72 / voices.length) * radius;
  const reach = Math.max(0.45 * width, 1.5);
  return voices.flatMap((beats, voice) => {
    const r = radius + 10 - (voice + 0.5) * width;
    const tick = (beat) => `M${place(period, beat, r - reach)}L${place(period, beat, r + reach)}`;
    const thinnest = width < 12 ? 2.5 : 1.5; // a short tick needs more to be seen
    const thickness = Math.max(thinnest, (5 * r) / period);
    const ticks = { d: beats.map(tick).join(""), "stroke-width": thickness };
    return [
      voice % 2 ? "" : svg("circle", { r, class: "ring", "stroke-width": width }),
      voiceGroup(voice, svg("path", { ...ticks, class: "ticks" })),
    ];
  });
}

// Returns the same as drawGrid.
export function drawCircle(canon, room) {
  const { period } = canon;
  const side = Math.min(room, 600);
  const radius = side / 2 - 40;
  const dot = Math.min(11, (3.05 * radius) / period);
  const dotted = dot >= SMALLEST_DOT;
  const marks = dotted ? polygonMarks(canon, radius, dot) : ringMarks(canon, radius);
  const ruler = numberedBeats(period, 12).map((beat) => {
    const [x, y] = place(period, beat, radius + 26);
    return svg("text", { x, y }, beat);
  });
  const hand = svg("path", { d: `M0 0V${-radius - 14}`, class: "playhead" });
  const size = { width: side, height: side, viewBox: [-side / 2, -side / 2, side, side].join(" ") };
  return {
    element: picture(canon, "circle", size, ...ruler, ...marks, hand),
    legend: dotted
      ? "Time runs clockwise, and a colour is a voice. Each voice is the shaded polygon, turned."
      : "Time runs clockwise, and a ring is a voice. Each is the outermost ring, turned.",
    point(beat) {
      hand.setAttribute("transform", `rotate(${(360 * beat) / period})`);
      return 0;
    },
  };
}
