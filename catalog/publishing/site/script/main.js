// Start whatever this page has.
import { startBrowsing } from "./browsing.js";
import { byId, siteAddress } from "./dom.js";
import { makePlayer } from "./player.js";

// A site in format 1 was one page, and index.html#72 was its link to period 72.
function followOldLink() {
  const row = /^#[0-9]+$/.test(location.hash) ? byId(location.hash.slice(1)) : null;
  if (row) location.replace(row.querySelector("a").href);
}

// It is pasted into a shell, so whatever a shell might act on is escaped as in any URL.
function addressForShell() {
  const escaped = (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return `"${siteAddress("").replace(/[!"$'\\`]/g, escaped)}"`;
}

addEventListener("hashchange", followOldLink);
followOldLink();
byId("address")?.replaceWith(addressForShell());
if (byId("player")) {
  const data = JSON.parse(byId("player-data").textContent);
  if (byId("own")) startBrowsing(data);
  else makePlayer(data, () => {}).show(data.examples[0].canons[0]);
}
