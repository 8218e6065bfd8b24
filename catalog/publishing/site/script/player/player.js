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
import { copyText, saveFile } from "../takeaway.js";

const SEEN_PIXELS = 150; // of the picture's height, for it to count as on the screen

function namePlayButton(button, playing) {
  if (!button) return;
  button.textContent = playing ? "Stop" : "Play";
  button.ariaLabel &&= button.ariaLabel.replace(/\w+/, button.textContent);
}

// `onChoose` must show the canon that the reader chooses with the controls. It hears its fragment,
// and whether that is the last canon with its voices swapped.
export function makePlayer(onChoose) {
  const mutes = makeMutes(() => stage.dim());
  const stage = makeStage(mutes.isMuted);
  const picker = makePicker(onChoose);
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

  function setRow(button) {
    namePlayButton(rowButton, false);
    rowButton = button;
    byId("to-row").hidden = !button;
  }

  function showTempo() {
    byId("tempo-shown").textContent = tempo();
    byId("command").textContent = renderCommand(canon, tempo());
  }

  // Returns the fragment in its usual spelling. If it holds no canon, throws a Refusal.
  function show(fragment) {
    canon = readFragment(fragment);
    setRow(null);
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

  // A reader who cannot see the picture and Stop is taken to them.
  function bringIntoView() {
    const [play, picture] = ["play", "picture"].map((id) => byId(id).getBoundingClientRect());
    if (play.top >= 0 && picture.top + Math.min(picture.height, SEEN_PIXELS) <= innerHeight) return;
    byId("player").scrollIntoView();
    byId("play").focus({ preventScroll: true });
  }

  function togglePlaying() {
    setPlaying(stopSound === null);
    if (stopSound) bringIntoView();
  }

  function save() {
    const muted = canon.voices.flatMap((_, voice) => (mutes.isMuted(voice) ? [voice + 1] : []));
    if (muted.length === canon.voices.length) return "Every voice is muted, so nothing was saved.";
    saveFile(`${labels().join("_")}.mid`, "audio/midi", midiFile(canon, tempo(), mutes.isMuted));
    const which = `voice${muted.length > 1 ? "s" : ""} ${muted.join(", ")}`;
    return muted.length ? `Saved without the muted ${which}.` : "Saved with every voice.";
  }

  function returnToRow() {
    rowButton.scrollIntoView({ block: "center" });
    rowButton.focus({ preventScroll: true });
  }

  const copy = (what, text) => copyText(what, text, byId("done"));

  const clicks = {
    play: togglePlaying,
    "to-row": returnToRow,
    swap: () => onChoose(fragmentOf({ inner: canon.outer, outer: canon.inner }), true),
    save: () => (byId("done").textContent = save()),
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
      onChoose(fragment);
      setRow(button);
      togglePlaying();
    },
    hide() {
      setPlaying(false);
      byId("player").hidden = true;
    },
  };
}
