// A button for each voice. There may be hundreds, so Tab stops at one and arrows reach the rest.
import { byId, html } from "../dom.js";
import { colourOf } from "./drawing.js";

export function makeMutes(onChange) {
  const bar = byId("mutes");
  const isMuted = (voice) => bar.children[voice].getAttribute("aria-pressed") === "true";

  function focusOn(button) {
    bar.querySelector('[tabindex="0"]').tabIndex = -1;
    button.tabIndex = 0;
    button.focus();
  }

  function buttonFor(voice) {
    const attributes = {
      type: "button",
      tabindex: voice ? -1 : 0,
      style: `--voice: ${colourOf(voice)}`,
      "aria-label": `Mute voice ${voice + 1}`,
      "aria-pressed": false,
    };
    const button = html("button", attributes, voice + 1);
    button.addEventListener("click", () => {
      button.setAttribute("aria-pressed", !isMuted(voice));
      focusOn(button);
      onChange();
    });
    return button;
  }

  bar.addEventListener("keydown", (event) => {
    const next = {
      ArrowLeft: event.target.previousElementSibling,
      ArrowRight: event.target.nextElementSibling,
      Home: bar.firstElementChild,
      End: bar.lastElementChild,
    }[event.key];
    if (next && !event.altKey && !event.metaKey) {
      event.preventDefault();
      focusOn(next);
    }
  });

  return {
    isMuted,
    show(canon) {
      bar.replaceChildren(...canon.voices.map((_, voice) => buttonFor(voice)));
    },
  };
}
