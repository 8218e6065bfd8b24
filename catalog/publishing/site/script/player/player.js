// The player: it ties the controls, the picture and the sound to one canon.
import { renderCommand, showCaption } from "./caption.js";
import { byId } from "../dom.js";
import { fragmentOf, linkTo, readFragment } from "../rhythms/link.js";
import { midiFile } from "./midi.js";
import { makeMutes } from "./mutes.js";
import { makePicker } from "./picker.js";
import { labelOf } from "../rhythms/rhythm.js";
import { startPlaying } from "./sound.js";
import { makeStage } from "./stage.js";
import { copyText, saveFile } from "./takeaway.js";

function namePlayButton(button, playing) {
  if (!button) return;
  button.textContent = playing ? "Stop" : "Play";
  button.ariaLabel &&= button.ariaLabel.replace(/\w+/, button.textContent);
}

// `onChoose` hears the fragment of each canon that the reader chooses with the controls.
export function makePlayer(onChoose) {
  const mutes = makeMutes(() => stage.dim());
  const stage = makeStage(mutes.isMuted);
  const picker = makePicker(choose);
  const tempo = () => Number(byId("tempo").value);
  const labels = () => [canon.inner, canon.outer].map(labelOf);
  let [canon, stopSound] = [null, null];
  let rowButton = null; // of the row of a table that the canon is from

  function setPlaying(playing) {
    stopSound?.();
    stage.rest();
    const listener = { tempo, isMuted: mutes.isMuted, onBeat: stage.point };
    stopSound = playing ? startPlaying(canon, listener) : null;
    for (const button of [byId("play"), rowButton]) namePlayButton(button, playing);
  }

  function showTempo() {
    byId("tempo-shown").textContent = tempo();
    byId("command").textContent = renderCommand(canon, tempo());
  }

  // Returns the fragment in its usual spelling. If it holds no canon, throws a Refusal.
  function show(fragment, button = null) {
    canon = readFragment(fragment);
    namePlayButton(rowButton, false);
    rowButton = button;
    byId("player").hidden = false;
    byId("done").textContent = "";
    picker.show(canon);
    showCaption(canon);
    showTempo();
    mutes.show(canon);
    stage.show(canon);
    setPlaying(stopSound !== null);
    return fragmentOf(canon);
  }

  function choose(fragment) {
    onChoose(show(fragment));
  }

  async function copy(what, text) {
    const copied = await copyText(text);
    byId("done").textContent = copied ? `Copied ${what}.` : "Your browser did not allow copying.";
  }

  const clicks = {
    play: () => setPlaying(stopSound === null),
    swap: () => choose(fragmentOf({ inner: canon.outer, outer: canon.inner })),
    save: () => saveFile(`${labels().join("_")}.mid`, "audio/midi", midiFile(canon, tempo())),
    "copy-labels": () => copy("the labels", labels().join(" ")),
    "copy-command": () => copy("the command", renderCommand(canon, tempo())),
    "copy-link": () => copy("the link", linkTo(canon)),
  };
  for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
  byId("tempo").addEventListener("input", showTempo);

  return {
    show,
    toggle(fragment, button) {
      const playing = button === rowButton && stopSound !== null;
      setPlaying(false);
      if (playing) return;
      show(fragment, button);
      setPlaying(true);
    },
    hide() {
      setPlaying(false);
      byId("player").hidden = true;
    },
  };
}
