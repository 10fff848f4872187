// Checks that run inside a page. Most return a list of faults.
(() => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const brief = (node) => node.textContent.trim().replace(/\s+/g, " ").slice(0, 70);
  const frame = () => new Promise(requestAnimationFrame);
  const shown = (node) => node.checkVisibility() && node.offsetHeight > 0;

  const channels = (colour) => colour.match(/[\d.]+/g).map(Number);
  const luminance = (colour) => {
    const [r, g, b] = channels(colour).map((value) => {
      const v = colour.startsWith("color(") ? value : value / 255;
      return v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4;
    });
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  };
  const background = (node) => {
    if (!node) return "rgb(255, 255, 255)";
    const colour = getComputedStyle(node).backgroundColor;
    return (channels(colour)[3] ?? 1) > 0.5 ? colour : background(node.parentElement);
  };

  // Contrast is slow to measure, so skip code that shows no new colour on its ground.
  const repeatedCode = () => {
    const seen = new Set();
    return all("article pre").filter((block) => {
      const [before, ground] = [seen.size, background(block)];
      for (const token of [block, ...all("span", block)]) {
        seen.add(ground + getComputedStyle(token).color);
      }
      return seen.size === before;
    });
  };

  // Text that is fading in has less contrast than it will end with.
  const still =
    "*, ::before, ::after { transition: none !important; animation: none !important; }";
  document.head.appendChild(document.createElement("style")).append(still);

  window.probes = {
    async settle() {
      await window.MathJax?.startup?.promise;
      await document.fonts.ready;
      for (let i = 0; i < 3; i++) await frame();
    },

    async darken() {
      Object.assign(document.documentElement.dataset, { mode: "dark", theme: "dark" });
      await this.settle();
    },

    // Opens everything folded, so that the later checks see it too.
    async unfold() {
      const solutions = all("article div.solution");
      const readable = (box) => shown(box.querySelector(":scope > section"));
      const faults = solutions.filter(readable).map((box) => `starts open: ${brief(box)}`);
      for (const box of solutions) box.querySelector(".admonition-title").click();
      for (const details of all("article details")) details.open = true;
      await this.settle();
      const shut = solutions.filter((box) => !readable(box));
      return [...faults, ...shut.map((box) => `stays shut: ${brief(box)}`)];
    },

    maths: () =>
      [
        ...all("article .math").filter((node) => !node.querySelector("mjx-container")),
        // MathJax shows an unknown macro in red, and does not call it an error.
        ...all('merror, mtext[mathcolor="red"]'),
      ].map(brief),

    markup() {
      const article = document.querySelector("article")?.cloneNode(true);
      if (!article) return [];
      const literal = "pre, code, script, style, mjx-container, .sig, .field-list strong";
      for (const node of all(literal, article)) {
        node.remove();
      }
      const raw = /\$|:::|```|\*\*\S|\{[a-z:-]+\}|\\[a-zA-Z(\[]|<!--|\]\(\S+\)|\|\s*:?--|:(class|label):/g;
      const text = article.textContent;
      return [...text.matchAll(raw)].map(({ index }) =>
        text.slice(Math.max(0, index - 30), index + 30),
      );
    },

    figures: () =>
      all("article img:not(.cover)")
        .filter((image) => {
          const caption = image.closest("figure")?.querySelector("figcaption");
          // Sphinx puts the file's name where the alt text is missing.
          const described = image.alt.trim().split(/\s+/).length >= 5;
          return !(caption?.textContent.trim() && described && image.naturalWidth);
        })
        .map((image) => image.getAttribute("src").slice(0, 90)),

    clippedCode: () =>
      all("article .cell_input pre")
        .filter((block) => block.scrollWidth > block.clientWidth + 1)
        .map(brief),

    async axe(rules) {
      const run = async (exclude, options) => {
        const context = { exclude: [...exclude, ...all("mjx-container > *")] };
        const settings = { resultTypes: ["violations"], preload: false, ...options };
        return (await axe.run(context, settings)).violations;
      };
      const tokens = repeatedCode().filter((block) => block.children.length);
      const found = rules?.includes("scrollable-region-focusable")
        ? await run([], { runOnly: rules })
        : await run(tokens, rules ? { runOnly: rules } : {});
      return found
        .filter(({ impact }) => ["serious", "critical"].includes(impact))
        .flatMap(({ id, nodes }) =>
          nodes.slice(0, 4).map((node) => `${id}: ${node.html} ${node.failureSummary}`),
        );
    },

    dimMaths: () =>
      all("article mjx-math")
        .filter((node) => {
          const ink = luminance(getComputedStyle(node).color) + 0.05;
          const paper = luminance(background(node)) + 0.05;
          return Math.max(ink / paper, paper / ink) < 4.5;
        })
        .map((node) => brief(node.parentElement)),

    // What sticks out of the page, or is cut off by a box that cannot be scrolled.
    overflow() {
      const width = document.documentElement.clientWidth;
      const scrolls = (node) =>
        node.tagName !== "ARTICLE" &&
        (/auto|scroll/.test(getComputedStyle(node).overflowX) || scrolls(node.parentElement));
      const faults = all("article :is(p, pre, table, img, dt, a, code, input, mjx-math)")
        .filter((node) => node.getBoundingClientRect().right > width + 1)
        .filter((node) => !scrolls(node.parentElement))
        .map((node) => brief(node.closest("mjx-container") ?? node));
      const page = document.documentElement.scrollWidth;
      return page > width ? [`the page is ${page} px wide`, ...faults] : faults;
    },

    scrollingEquations: () =>
      all("article :is(div.math:has(.eqno), .repeated > div.math) > mjx-container")
        .filter((view) => view.scrollWidth > view.clientWidth + 2)
        .map(brief),

    clippedEquations: () =>
      all("article div.math")
        .filter((box) => {
          const edges = (node) => node?.getBoundingClientRect();
          const [frame, maths] = [edges(box), edges(box.querySelector("mjx-math"))];
          const number = edges(box.querySelector(".eqno"));
          if (!maths) return false;
          if (maths.left < frame.left - 1) return true;
          if (!number) return false;
          const view = edges(box.querySelector("mjx-container"));
          const covered = Math.min(maths.right, view.right) > number.left + 1;
          return covered || number.right > frame.right + 1;
        })
        .map(brief),
  };
})();
