// A box that scrolls sideways must take the focus, or no keyboard can scroll it.
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  breakEquations();
  keepPunctuation();

  const watcher = new ResizeObserver((changes) => {
    const widths = changes.map(({ target }) => [target, target.scrollWidth - target.clientWidth]);
    for (const [box, excess] of widths) {
      const scrolls = excess > 2; // an italic letter may lean out a little
      box.classList.toggle("scrolls", scrolls);
      if (scrolls) box.tabIndex = 0;
      else if (!box.matches("mjx-container")) box.removeAttribute("tabindex");
    }
  });
  const boxes = `pre, span.math, div.math > mjx-container, dt.sig, .cell_output,
    .cell_output .output, .pst-scrollable-table-container`;
  for (const box of document.querySelectorAll(`article :is(${boxes})`)) watcher.observe(box);
});
