// A canon as a clock face, on which each voice is the same polygon, turned.
import { svg } from "./dom.js";
import { numberedBeats, picture, voiceGroup } from "./drawing.js";

const FEW_POLYGONS = 12;
const SMALLEST_NUMBERED_DOT = 7; // pixels of radius
const SMALLEST_DOT = 2.5;

// Returns the same as drawGrid.
export function drawCircle(canon, room) {
  const { period, voices } = canon;
  const side = Math.min(room, 600);
  const radius = side / 2 - 44;
  const dot = Math.min(11, (3.05 * radius) / period);
  const place = (beat, distance = radius) => {
    const angle = (2 * Math.PI * beat) / period;
    return [distance * Math.sin(angle), -distance * Math.cos(angle)].map((v) => v.toFixed(2));
  };
  const number = (text, [x, y], kind) => svg("text", { x, y, class: kind }, text);
  const dotsOf = (beats, voice) =>
    beats.flatMap((beat) => {
      const [cx, cy] = place(beat);
      const numbered = dot >= SMALLEST_NUMBERED_DOT ? [number(voice + 1, [cx, cy], "on-dot")] : [];
      return [svg("circle", { cx, cy, r: dot }), ...numbered];
    });
  const ticksOf = (beats) => {
    const d = beats.map((beat) => `M${place(beat, radius - 9)}L${place(beat, radius + 9)}`);
    return [svg("path", { d: d.join(""), class: "ticks", "stroke-width": 2 * dot })];
  };

  const outlined = voices.length <= FEW_POLYGONS ? voices : voices.slice(0, 1);
  const polygons = outlined.map((beats, voice) => {
    const points = beats.map((beat) => place(beat)).join(" ");
    return voiceGroup(voice, svg("polygon", { points, class: voice ? "copy" : "first" }));
  });
  const marksOf = dot >= SMALLEST_DOT ? dotsOf : ticksOf;
  const notes = voices.map((beats, voice) => voiceGroup(voice, ...marksOf(beats, voice)));
  const ruler = numberedBeats(period, 12).map((beat) => number(beat, place(beat, radius + 27), ""));
  const hand = svg("path", { d: `M0 0V${-radius - 14}`, class: "playhead" });
  const size = { width: side, height: side, viewBox: [-side / 2, -side / 2, side, side].join(" ") };
  return {
    element: picture(canon, "circle", size, ...ruler, ...polygons, ...notes, hand),
    legend:
      "Time runs clockwise, and a colour is a voice. Each voice is the shaded polygon, turned." +
      (dot >= SMALLEST_DOT ? "" : " The grid tells the voices apart better."),
    point(beat) {
      hand.setAttribute("transform", `rotate(${(360 * beat) / period})`);
      return 0;
    },
  };
}
