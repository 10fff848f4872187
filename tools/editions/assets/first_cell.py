# Installs the book's package if this Python lacks it, which needs a network once.
SITE = ""  # the book's website, such as "https://example.org/weibull/"
REPOSITORY = ""
VERSION = ""


def install_the_book() -> None:
    import glob
    import subprocess
    import sys
    from importlib import invalidate_caches, metadata, util

    def pip(*words: str) -> None:
        command = [sys.executable, "-m", "pip", "install", *words]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(f"pip install {' '.join(words)} failed:\n{done.stderr}")

    installed = metadata.distributions(name="weibull-textbook")
    have = [[int(n) for n in found.version.split(".")] for found in installed]
    if not have or have[0] < [int(n) for n in VERSION.split(".")]:
        wheel = ["--no-index", f"weibull-textbook>={VERSION}", "--find-links"]
        if glob.glob("weibull_textbook-*.whl"):
            pip("--no-deps", *wheel, ".")
        elif SITE:
            pip("--no-deps", *wheel, f"{SITE.rstrip('/')}/package/index.html")
        elif REPOSITORY:
            pip("--no-deps", f"git+{REPOSITORY}")
        else:
            raise RuntimeError(
                "This notebook needs the book's package. On the page that it came "
                "from, follow the link 'Package' under the title, and save the .whl "
                "file in this notebook's folder (on Colab, upload it under Files). "
                "Then run this cell again. Do not 'pip install weibull', which is "
                "another project."
            )
    needed = ["numpy", "scipy", "matplotlib", "sympy", "openpyxl"]
    if missing := [name for name in needed if not util.find_spec(name)]:
        pip(*missing)
    invalidate_caches()


install_the_book()
