// Shrink each slide's text until it is inside its room.
function fit() {
  for (const content of document.querySelectorAll(".content")) {
    const room = content.parentElement;
    for (let size = 100; size >= 40; size -= 3) {
      content.style.fontSize = `${size}%`;
      if (content.scrollHeight <= room.clientHeight && content.scrollWidth <= room.clientWidth) break;
    }
  }
}

// Formulas are set and measured first, because reveal.js hides the slides out of view.
addEventListener("load", async () => {
  const slides = [...document.querySelectorAll("section")];
  for (const slide of slides) slide.style.display = "block";
  await MathJax.startup.promise;
  await document.fonts.ready;
  fit();
  for (const slide of slides) slide.style.display = "";
  await Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    center: false,
    hash: true,
    slideNumber: "c/t",
    transition: "none",
    controls: false,
    scrollActivationWidth: null,
    pdfSeparateFragments: false,
    pdfMaxPagesPerSlide: 1,
    plugins: [RevealNotes],
  });
  document.body.dataset.ready = "";
});

// A slider takes the keys while it has the focus. These give them back.
addEventListener("pointerup", ({ target }) => target.matches("input") && target.blur());
addEventListener(
  "keydown",
  ({ target, key }) => target.matches("input") && /^( |Page)/.test(key) && target.blur(),
  { capture: true },
);
