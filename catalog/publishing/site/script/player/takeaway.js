// Give the reader a text or a file to keep.
import { html } from "../dom.js";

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

// Resolves to whether it worked.
export async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyBySelecting(text);
  }
}

export function saveFile(name, type, bytes) {
  const address = URL.createObjectURL(new Blob([bytes], { type }));
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000); // some browsers read it only later
}
