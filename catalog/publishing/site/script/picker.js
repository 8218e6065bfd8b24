// Choose among the page's examples. A group of them has one period and one number of voices.
import { byId } from "./dom.js";

// If the value shown is none of the site's, it stands first and cannot be chosen.
function offer(select, choices, chosen, otherwise) {
  const options = choices.map(([value, text]) => new Option(text, value, false, value === chosen));
  if (!choices.some(([value]) => value === chosen)) {
    options.unshift(new Option(otherwise, "", false, true));
    options[0].disabled = true;
  }
  select.replaceChildren(...options);
}

export function makePicker(groups, onPick) {
  const [period, voices, which] = ["pick-period", "pick-voices", "pick-canon"].map(byId);
  const periods = [...new Set(groups.map((group) => group.period))];
  const groupsOf = (n) => groups.filter((group) => group.period === n);
  let shown = null;

  function pick(n, count) {
    const group = groupsOf(n).find((one) => one.voices === count) ?? groupsOf(n)[0];
    onPick(group.canons[0]);
  }

  period.addEventListener("change", () => pick(Number(period.value), shown.voices.length));
  voices.addEventListener("change", () => pick(shown.period, Number(voices.value)));
  which.addEventListener("change", () => onPick(which.value));

  return {
    // Returns the group that holds the canon, if one does.
    show(canon, fragment) {
      shown = canon;
      const [n, count] = [canon.period, canon.voices.length];
      const group = groupsOf(n).find((one) => one.voices === count);
      const kind = group?.command ? "Sample" : "Example";
      const named = (number) => [number, number];
      const counts = groupsOf(n).map((one) => one.voices);
      const canons = (group?.canons ?? []).map((one, i) => [one, `${kind} ${i + 1}`]);
      offer(period, periods.map(named), n, n);
      period.parentElement.hidden = period.length < 2;
      offer(voices, counts.map(named), count, count);
      offer(which, canons, fragment, "Other");
      return group?.canons.includes(fragment) ? group : null;
    },
  };
}
