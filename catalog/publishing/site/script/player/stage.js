// The place of the picture: its layout, its playhead, and the dimming of muted voices.
import { drawCircle } from "./circle.js";
import { byId } from "../dom.js";
import { drawGrid } from "./grid.js";

export function makeStage(isMuted) {
  const frame = byId("picture");
  const layouts = new Map([
    [byId("as-grid"), drawGrid],
    [byId("as-circle"), drawCircle],
  ]);
  let [canon, layout, drawn, room] = [null, drawGrid, null, 0];

  function dim() {
    for (const group of frame.querySelectorAll(".voice")) {
      group.classList.toggle("muted", isMuted(Number(group.dataset.voice)));
    }
  }

  function draw() {
    room = frame.clientWidth;
    drawn = layout(canon, room);
    frame.replaceChildren(drawn.element);
    byId("legend").textContent = drawn.legend;
    dim();
  }

  for (const [button, chosen] of layouts) {
    button.addEventListener("click", () => {
      for (const other of layouts.keys()) other.setAttribute("aria-pressed", other === button);
      layout = chosen;
      draw();
    });
  }
  addEventListener("resize", () => {
    if (frame.clientWidth && frame.clientWidth !== room) draw();
  });

  return {
    dim,
    show(next) {
      canon = next;
      draw();
      frame.scrollLeft = 0;
    },
    point(beat) {
      const x = drawn.point(beat);
      drawn.element.classList.add("playing");
      if (x < frame.scrollLeft || x > frame.scrollLeft + room - 4) frame.scrollLeft = x - 30;
    },
    rest() {
      drawn?.element.classList.remove("playing");
    },
  };
}
