"""Faults of layout that a reader would see: blank pages, and text that is cut or overlaps."""

import re

import numpy as np

from report.readers import poppler

_LABEL_FAULTS = """() => [...document.querySelectorAll('figure svg')].flatMap(svg => {
    const frame = svg.getBoundingClientRect();
    const labels = [...svg.querySelectorAll('text')]
        .map(text => [text.textContent, text.getBoundingClientRect()]);
    const isCut = a => a.left < frame.left - 1 || a.right > frame.right + 1
        || a.top < frame.top - 1 || a.bottom > frame.bottom + 1;
    const overlap = (a, b) => a.left < b.right - 1 && b.left < a.right - 1
        && Math.abs(a.top - b.top) < 0.7 * a.height;  // A box is taller than its letters.
    return labels
        .filter(([, a], i) => isCut(a) || labels.slice(0, i).some(([, b]) => overlap(a, b)))
        .map(([text]) => text);
})"""
_HIDDEN_STARTS = """() => [...document.querySelectorAll('tbody td')].filter(cell => {
    const text = document.createRange();
    text.selectNodeContents(cell);
    const edge = cell.parentElement.firstElementChild.getBoundingClientRect().right;
    const box = text.getBoundingClientRect();
    return box.left < edge - 1 && edge + 1 < box.right;
}).map(cell => `${cell.textContent} begins under its label.`)"""
_WORD = re.compile(r'<word xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.*?)</word>')
_DOTS_PER_INCH, _MARGIN = 12, 9  # The margin, in dots, holds the footer.


def faults_on_screen(page, width):
    """At this width: a page that scrolls sideways, labels that are cut or overlap, and
    figures that have lost their first digits."""
    page.set_viewport_size({"width": width, "height": 740})
    is_too_wide = page.evaluate("document.documentElement.scrollWidth") > width
    cut = page.evaluate(_LABEL_FAULTS) + page.evaluate(_HIDDEN_STARTS)
    return ["The page is too wide."] * is_too_wide + cut


def faults_on_paper(path):
    blank = [f"Page {n} is {s:.0%} full." for n, s in enumerate(_filled(path), 1) if s < 0.5]
    return blank + list(_overlapping_words(path))


def _filled(path):
    """How far down each page the ink reaches: the mean of its left and its right half."""
    pictures = poppler("pdftoppm", "-gray", "-r", str(_DOTS_PER_INCH), path)
    for header in re.finditer(rb"P5\n(\d+) (\d+)\n255\n", pictures):
        width, height = map(int, header.groups())
        dots = np.frombuffer(pictures, np.uint8, width * height, header.end())
        ink = dots.reshape(height, width)[_MARGIN:-_MARGIN] < 250
        halves = ink[:, : width // 2 - 2], ink[:, width // 2 + 2 :]
        yield np.mean([np.nonzero(half)[0].max(initial=0) for half in halves]) / len(ink)


def _overlapping_words(path):
    for page in poppler("pdftotext", "-bbox", path, "-").decode().split("<page ")[1:]:
        words = _WORD.findall(page)
        left, top, right, bottom = np.array([word[:4] for word in words], float).T
        slack = (bottom - top) * 0.3  # A word's box is taller than its letters.
        # Japanese punctuation fills half of its box, and the next word may use the rest.
        right -= (bottom - top) / 2 * [word[4].endswith(tuple("、。）」")) for word in words]
        across = left[:, None] + 1 < right
        down = (top + slack)[:, None] < bottom - slack
        for one, other in zip(
            *np.nonzero(np.triu(across & across.T & down & down.T, 1)), strict=True
        ):
            yield f"{words[one][4]} overlaps {words[other][4]}."
