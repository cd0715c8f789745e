// Narrows the list of stations to what has been typed. Without this script the whole list shows.
const field = document.querySelector(".search input");
const links = [...document.querySelectorAll(".calls a")];

function narrow() {
  // Of a portable call, the station is the part that we know, or else the longest.
  const parts = field.value.toUpperCase().replaceAll("Ø", "0").replace(/\s/g, "").split(/[/\\_-]/);
  const exact = links.find((link) => parts.includes(link.text) || link.text === parts.slice(0, 2).join("-"));
  const wanted = exact ? exact.text : parts.reduce((a, b) => (b.length > a.length ? b : a));
  for (const link of links) link.hidden = !link.text.includes(wanted);
  for (const group of document.querySelectorAll(".calls")) group.hidden = !group.querySelector("a:not([hidden])");
  document.querySelector(".initials")?.toggleAttribute("hidden", wanted !== "");
  document.querySelector(".no-match").hidden = !wanted || links.some((link) => !link.hidden);
  return exact;
}

field.addEventListener("input", narrow);
field.value = new URLSearchParams(location.search).get("call") ?? field.value;
const found = narrow();
if (found && location.search) location.replace(found.href);
