const slides = () => [...document.querySelectorAll("section")];

// Shrink each slide's content until it is inside its room.
function fit() {
  for (const content of document.querySelectorAll(".content")) {
    const room = content.parentElement;
    for (let size = 100; size >= 20; size -= 4) {
      content.style.fontSize = `${size}%`;
      if (content.scrollHeight <= room.clientHeight && content.scrollWidth <= room.clientWidth) break;
    }
  }
}

const STEPS = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1 };

addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  // A slider keeps the arrows that move it.
  if (event.target.matches("input") && /Left|Right/.test(event.key)) return;
  if (event.key === "f") document.documentElement.requestFullscreen();
  const all = slides();
  const now = Math.round(scrollY / all[0].offsetHeight);
  const step = event.key === " " && event.shiftKey ? -1 : STEPS[event.key];
  const next = { Home: 0, End: all.length - 1 }[event.key] ?? now + step;
  if (Number.isNaN(next)) return;
  event.preventDefault();
  if (!all[next]) return;
  all[next].focus({ preventScroll: true }); // so that Tab starts from this slide
  all[next].scrollIntoView();
  history.replaceState(null, "", `#${all[next].id}`);
});

addEventListener("resize", fit);
addEventListener("input", fit); // a slider's note may grow by a line
addEventListener("load", async () => {
  await MathJax.startup.promise;
  await document.fonts.ready;
  fit();
  document.body.dataset.ready = "";
});
