import gzip
import re
from html.parser import HTMLParser
from io import BytesIO
from urllib.parse import unquote
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pytest

import weibull as wb
from weibull import plots


def square(grey):
    return plt.figure(figsize=(0.5, 0.5), facecolor=str(float(grey)))


def elements(slider, wanted):
    found = []

    class Parser(HTMLParser):
        def handle_starttag(self, tag, attributes):
            found.extend([dict(attributes)] if tag == wanted else [])

    Parser().feed(slider._repr_html_())
    return found


def svg(image):
    return unquote(image["src"].removeprefix("data:image/svg+xml,"))


def test_each_frame_is_its_own_figure_and_only_the_start_shows():
    slider = plots.slider(square, [0.2, 0.4, 0.8], label="Grey", start=0.4)
    images = elements(slider, "img")
    fills = [re.search(r"fill: (#\w+)", svg(image))[1] for image in images]
    assert fills == ["#333333", "#666666", "#cccccc"]
    assert ["hidden" in image for image in images] == [True, False, True]
    (control,) = elements(slider, "input")
    assert [control[key] for key in ("min", "value", "max")] == ["0", "1", "2"]
    assert repr(slider) == "<Figure slider: Grey>"


@pytest.mark.parametrize(("start", "grey"), [(None, 0.2), (0, 0), (0.3, 0.3)])
def test_still_shows_the_start(start, grey):
    slider = plots.slider(square, [0.2, 0, 0.1 + 0.2], label="Grey", start=start)
    still = plt.imread(BytesIO(slider._repr_png_()))
    assert still[5, 5, 0] == pytest.approx(grey, abs=1 / 255)


def test_values_reach_draw_unchanged_and_are_written_as_asked():
    seen = []
    slider = plots.slider(
        lambda n: seen.append(n) or square(0),
        (10**k for k in (1, 4)),
        label="Units",
        format=",d",
        describe=lambda n: f"Half are {n // 2}.",
    )
    assert seen == [10, 10_000]
    spoken = [image["data-spoken"] for image in elements(slider, "img")]
    assert spoken == ["10. Half are 5.", "10,000. Half are 5000."]


def test_text_stays_text():
    text = "<i>\"β\" & 'η' --> 5% #1</i>"

    def draw(_):
        figure = square(1)
        figure.text(0, 0, text)
        return figure

    slider = plots.slider(draw, [text, "b"], label=text, format="", describe=str)
    assert elements(slider, "i") == []
    assert elements(slider, "input")[0]["aria-label"] == text
    image = elements(slider, "img")[0]
    assert image["data-shown"] == image["data-note"] == text
    assert "#" not in image["src"]
    assert ElementTree.fromstring(svg(image)).tag.endswith("svg")


def test_it_closes_its_own_figures_and_changes_no_setting():
    mine, settings = plt.figure(), dict(plt.rcParams)
    plots.slider(square, [0, 1], label="Grey")
    with pytest.raises(TypeError, match=r"draw must return a Figure.*Axes"):
        plots.slider(lambda _: plt.subplots()[1], [0, 1], label="Grey")
    assert plt.get_fignums() == [mine.number]
    assert dict(plt.rcParams) == settings


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"values": [1]}, "two or more values; got 1"),
        ({"label": " "}, "label must be text"),
        ({"start": 0.5}, r"start must be one of the values \(0, 1\); got 0.5"),
        ({"values": ["a", "b"]}, "'g' cannot write 'a'"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        plots.slider(square, **{"values": [0, 1], "label": "Grey"} | options)


def test_fifteen_frames_are_light():
    ages = np.linspace(0.01, 3, 400)

    def draw(shape):
        figure, ax = plt.subplots()
        ax.plot(ages, wb.Weibull(shape=shape).pdf(ages))
        ax.set(xlabel="Age, in units of the scale", ylabel="Density", ylim=(0, 2))
        return figure

    slider = plots.slider(draw, np.linspace(0.5, 4, 15), label="Shape")
    assert len(gzip.compress(slider._repr_html_().encode())) < 100_000
