// A projection takes seconds, so the page asks for the outlook only when its reader opens it.
async function showOutlook({ target: panel }) {
  if (!panel.matches(".paygo details[data-outlook][open]") || panel.dataset.asked) return;
  panel.dataset.asked = "yes";
  const place = panel.querySelector("div");
  try {
    const answer = await fetch(panel.dataset.outlook);
    if (!answer.ok) throw new Error(answer.statusText);
    place.innerHTML = await answer.text();
  } catch (error) {
    place.textContent = `${panel.dataset.failure} ${error.message}`;
    delete panel.dataset.asked;
  }
}

// The event does not bubble, so it is caught on its way down.
document.addEventListener("toggle", showOutlook, true);

export default {};
