// Give the reader a text or a file to keep.
import { html } from "./dom.js";

// On plain http there is no navigator.clipboard, and only this older way works.
function copyBySelecting(text) {
  const focused = document.activeElement;
  const field = html("textarea", { readonly: "", class: "unseen" }, text);
  document.body.append(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  focused.focus();
  return copied;
}

// The element `status` then says whether it worked.
export async function copyText(what, text, status) {
  let copied = true;
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    copied = copyBySelecting(text);
  }
  status.textContent = copied ? `Copied ${what}.` : "Your browser did not allow copying.";
}

// For a <pre>, in which each <code> is a line or more.
export function copyButton(block, what) {
  const button = html("button", { type: "button", "aria-label": `Copy ${what}` }, "Copy");
  const status = html("span", { role: "status" });
  button.addEventListener("click", () => {
    const lines = block.children.length ? [...block.children] : [block];
    copyText(what, lines.map((line) => line.textContent).join("\n"), status);
  });
  return html("p", { class: "actions copy" }, button, status);
}

export function commandBlock(command) {
  const block = html("pre", { class: "sh" }, html("code", {}, command));
  return html("div", {}, block, copyButton(block, "this command"));
}

// Any text, as one word that a POSIX shell takes as it is. A terminal would act on a control
// character that is pasted, so those are written as escapes.
export function shellWord(text) {
  if (!/\p{C}/u.test(text)) return `'${text.replaceAll("'", "'\\''")}'`;
  const bytes = (character) => [...new TextEncoder().encode(character)];
  const escaped = (byte) => `\\${byte.toString(8).padStart(3, "0")}`;
  return `$'${text.replace(/[\p{C}'\\]/gu, (character) => bytes(character).map(escaped).join(""))}'`;
}

export function saveFile(name, type, bytes) {
  const address = URL.createObjectURL(new Blob([bytes], { type }));
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000); // some browsers read it only later
}
