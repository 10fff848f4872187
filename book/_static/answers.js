// Under each numerical exercise, a box that says whether the reader's answer is right.
(() => {
  // Every number that the text can mean: a comma may be decimal, or part thousands.
  const readings = (text) => {
    const bare = text.replace(/\s/g, "").replaceAll("−", "-");
    const ways = [bare, bare.replace(",", ".")];
    if (/^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(bare)) ways.push(bare.replaceAll(",", ""));
    if (/^[+-]?[1-9]\d{0,2}(\.\d{3})+,\d*$/.test(bare)) {
      ways.push(bare.replaceAll(".", "").replace(",", "."));
    }
    return ways.filter((way) => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(way)).map(Number);
  };

  // As in the student edition, the third significant figure may be out by one.
  const agrees = (given, answer) => {
    const [mine, right] = [given, answer].map((x) => Number(x.toPrecision(3)));
    const unit = 10 ** (Math.floor(Math.log10(Math.min(Math.abs(mine), Math.abs(right)))) - 2);
    return Math.abs(mine - right) <= 1.001 * unit;
  };

  const verdict = (text, { value, wanted }) => {
    const share = /%\s*$/.test(text) && !/in per cent|percentage/.test(wanted);
    const given = readings(text.replace(/%\s*$/, "")).map((x) => (share ? x / 100 : x));
    const near = (factor) => given.some((x) => agrees(x * factor, value));
    if (!given.length) return "Give one number, such as 12.3 or 4.7%, with no other unit.";
    if (near(1)) return "Right.";
    if (near(1 / 100)) return "Nearly: that is 100 times too large. A percentage needs its % sign.";
    if (near(100)) return "Nearly: that is 100 times too small.";
    return "Not yet. Check the unit, and give at least three significant figures.";
  };

  addEventListener("DOMContentLoaded", () => {
    for (const answer of JSON.parse(document.getElementById("answers")?.textContent ?? "[]")) {
      const form = document.getElementById(answer.exercise).appendChild(document.createElement("form"));
      const add = (parent, tag, properties) =>
        parent.appendChild(Object.assign(document.createElement(tag), properties));
      form.className = "answer-box d-print-none";
      const label = add(form, "label", { textContent: `Check your answer: ${answer.wanted}` });
      const input = add(label, "input", { type: "text", autocomplete: "off", size: 10 });
      add(form, "button", { textContent: "Check" });
      const said = add(form, "output");
      input.addEventListener("input", () => (said.value = ""));
      form.addEventListener("submit", (event) => {
        event.preventDefault();
        said.value = verdict(input.value, answer);
      });
    }
  });
})();
