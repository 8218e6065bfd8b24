// Make and find elements. Text goes in only as text nodes, never as markup.

export function byId(id) {
  return document.getElementById(id);
}

function furnished(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export function html(name, attributes, ...children) {
  return furnished(document.createElement(name), attributes, children);
}

export function svg(name, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  return furnished(element, attributes, children);
}

// The full address of a file of the site.
export function siteAddress(path) {
  const address = new URL(document.documentElement.dataset.root + path, location.href);
  address.username = "";
  address.password = "";
  return address.href;
}
