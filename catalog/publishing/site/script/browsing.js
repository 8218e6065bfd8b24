// canon.html, whose address becomes the permanent link of each canon that is chosen.
import { Refusal } from "./canon.js";
import { byId, html } from "./dom.js";
import { makePlayer } from "./player.js";

export function startBrowsing(data) {
  const record = (fragment) => history.replaceState(null, "", `#${fragment}`);
  const player = makePlayer(data, record);
  const first = data.examples[0]?.canons[0];
  const [refusal, form] = [byId("refusal"), byId("own-form")];

  function follow() {
    const linked = location.hash.slice(1);
    refusal.hidden = true;
    try {
      if (linked) record(player.show(linked));
      else if (first) player.show(first);
      else player.hide();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      player.hide();
      refusal.hidden = false;
      const onwards = first ? [html("a", { href: `#${first}` }, "Browse the examples")] : [];
      const heading = html("strong", {}, "No canon can be shown.");
      refusal.replaceChildren(heading, ` ${error.message} `, ...onwards);
    }
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    location.hash = new URLSearchParams(new FormData(form));
    scrollTo(0, 0);
  });
  byId("own").hidden = false;
  addEventListener("hashchange", follow);
  follow();
}
