// One switch shows all the code, the usual code or none, and is remembered.
(() => {
  const KEY = "weibull-book-code";
  const CHOICES = { none: "None", usual: "Usual", all: "All" };
  const root = document.documentElement;

  // A browser may forbid storage. The switch then works for the one page.
  const stored = (use) => {
    try {
      return use(localStorage);
    } catch {
      return null;
    }
  };
  const remembered = stored((storage) => storage.getItem(KEY));
  root.dataset.code = Object.hasOwn(CHOICES, remembered) ? remembered : "usual";

  const fold = () => {
    for (const details of document.querySelectorAll("article details.above-input")) {
      details.open = root.dataset.code === "all";
    }
  };

  addEventListener("DOMContentLoaded", () => {
    const toolbar = document.querySelector(".header-article-items__end");
    if (!toolbar || !document.querySelector("article .cell_input")) return;
    const group = document.createElement("div");
    group.className = "code-switch";
    group.setAttribute("role", "radiogroup");
    group.setAttribute("aria-label", "How much code to show");
    group.append("Code");
    for (const [value, words] of Object.entries(CHOICES)) {
      const button = Object.assign(document.createElement("input"), {
        type: "radio",
        name: "code",
        value,
        checked: value === root.dataset.code,
      });
      group.appendChild(document.createElement("label")).append(button, words);
    }
    group.addEventListener("change", ({ target }) => {
      root.dataset.code = target.value;
      stored((storage) => storage.setItem(KEY, target.value));
      fold();
    });
    toolbar.prepend(group);
    fold();
  });
})();
