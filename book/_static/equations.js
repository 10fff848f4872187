// MathJax 3 cannot break a line. So group each equation's symbols into nested boxes,
// which the browser wraps only when it must: between clauses first, then at a relation,
// then at a plus or minus, and last between large factors.
function breakEquations() {
  const glyph = (node) => node.matches("mjx-mo") && node.firstElementChild?.className;
  const isOpening = (node) => /^mjx-c(28|5B|7B)\b/.test(glyph(node));
  // A closing bracket may carry an exponent.
  const isClosing = (node) =>
    /^mjx-c(29|5D|7D)\b/.test(glyph(node.matches("mjx-msup, mjx-msub") ? node.firstElementChild : node));
  const isSpace = (node, width) =>
    node?.matches("mjx-mstyle") &&
    parseFloat(node.querySelector("mjx-mspace")?.style.width) >= width;
  const isSign = (node, space) => glyph(node) && node.getAttribute("space") === space;
  const BREAKS = [
    (node) => isSpace(node.previousElementSibling, 1),
    (node) => isSign(node, "4"),
    (node) => isSign(node, "3"),
    (node) => isSpace(node.previousElementSibling, 0.1),
  ];

  const group = (box, [breaksBefore, ...weaker]) => {
    if (!breaksBefore) return;
    const runs = [];
    let depth = 0;
    for (const node of box.children) {
      if (!runs.length || (depth === 0 && breaksBefore(node))) runs.push([]);
      runs.at(-1).push(node);
      depth += isOpening(node) - isClosing(node);
    }
    box.classList.add("wraps");
    for (const run of runs) {
      const part = box.appendChild(document.createElement("mjx-mrow"));
      part.append(...run);
      group(part, weaker);
    }
  };
  for (const maths of document.querySelectorAll("article div.math mjx-math")) {
    if (!maths.hasAttribute("width")) group(maths, BREAKS);
  }
}

// A browser may break a line after a formula, and leave its comma to open the next.
function keepPunctuation() {
  for (const maths of document.querySelectorAll("article span.math")) {
    const after = maths.nextSibling;
    const marks = after?.nodeType === Node.TEXT_NODE && after.data.match(/^[,.;:?)]+/);
    // A long formula may need a phone's whole width.
    if (!marks || maths.textContent.length > 20) continue;
    after.splitText(marks[0].length);
    const pair = document.createElement("span");
    pair.style.whiteSpace = "nowrap";
    maths.before(pair);
    pair.append(maths, after);
  }
}
