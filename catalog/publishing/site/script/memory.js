// What the reader chose on this page. It is kept with the page's place in the browser's history.
//
// On Back a browser would put values into the controls and tell no script. So each control has
// autocomplete="off", and takes its value from here or from the address.

const choices = { ...history.state };
const keepChoices = () => history.replaceState(choices, "");

// A link within the page makes a new place in the history, and leaves the controls as they are.
addEventListener("hashchange", keepChoices);

export function recall(name) {
  return choices[name];
}

export function remember(name, value) {
  choices[name] = value;
  keepChoices();
}
