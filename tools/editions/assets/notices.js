// Tells the reader when the book has corrected an open chapter, or Python cannot load.
(async () => {
  const notice = (name, words, actions = {}) => {
    document.querySelector(`.book-notice[data-name="${CSS.escape(name)}"]`)?.remove();
    const box = notices.appendChild(document.createElement("div"));
    box.className = "book-notice";
    box.dataset.name = name;
    box.setAttribute("role", "alert");
    box.style = "margin: 6px; padding: 12px; border: 2px solid #b87f00; background: #fff8e1; color: #111";
    box.append(words);
    for (const [label, act] of Object.entries({ ...actions, Close: () => {} })) {
      const button = box.appendChild(document.createElement("button"));
      Object.assign(button, { textContent: label, style: "margin-left: 12px" });
      button.onclick = async () => {
        box.remove();
        try {
          await act();
        } catch (error) {
          notice(name, `That did not work: ${error.message}`);
        }
      };
    }
  };

  while (!window.jupyterapp) await new Promise((go) => setTimeout(go, 200));
  const app = window.jupyterapp;
  await app.restored;
  const notices = document.body.appendChild(document.createElement("div"));
  notices.style = "position: fixed; inset: auto 15% 32px; z-index: 9999; font: 15px/1.5 system-ui";
  const { contents } = app.serviceManager;

  const replace = async (context, published) => {
    const taken = (await contents.get("")).content.map((file) => file.name);
    let number = 1;
    const name = () => context.path.replace(/\.ipynb$/, `-mine-${number}.ipynb`);
    while (taken.includes(name())) number++;
    const save = (path, content) => contents.save(path, { type: "notebook", format: "json", content });
    await save(name(), context.model.toJSON());
    await save(context.path, published);
    await context.revert();
    notice(context.path, `This is now the current chapter. Your version is kept as ${name()}.`);
  };

  // A chapter that has once been run is kept by the browser, and hides the site's file.
  const compared = new WeakSet();
  const compare = async () => {
    const context = app.shell.currentWidget?.context;
    if (!context?.path.endsWith(".ipynb") || compared.has(context)) return;
    compared.add(context);
    await context.ready;
    const listed = await (await fetch("../editions.json", { cache: "no-cache" })).json();
    const current = listed[context.path];
    if (!current || current === context.model.getMetadata("book_edition")) return;
    notice(context.path, `The book has a newer version of ${context.path}.`, {
      "Get it, and keep mine as a copy": async () => {
        const file = await fetch(`../files/${context.path}?${current}`, { cache: "no-cache" });
        await replace(context, await file.json());
      },
    });
  };
  app.shell.currentChanged.connect(compare);
  compare();

  // The kernel's own failure shows only as a small red icon.
  const settings = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const { pyodideUrl } = settings.litePluginSettings["@jupyterlite/pyodide-kernel-extension:kernel"];
  const reached = await fetch(pyodideUrl).then((reply) => reply.ok, () => false);
  if (!reached) {
    notice(
      "python",
      `Python could not be loaded from ${new URL(pyodideUrl, location).host}, so no cell will run. ` +
        "You may be offline, or your network may block that address. Reload the page to try again, " +
        "or download the chapter from the website and run it in Jupyter.",
    );
  }
})();
