"""Figures as an SVG that plays in a browser, and as a web page that gives it controls. Neither loads anything else."""

import json
from collections.abc import Iterable, Sequence
from html import escape
from itertools import accumulate

from .shapes import Figure
from .svg import PROLOGUE, group, svg_element

_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
  body {{ margin: 0; height: 100vh; display: flex; flex-direction: column; background: {paper}; }}
  svg {{ flex: 1; width: 100%; min-height: 0; }}
  nav {{ display: flex; gap: 8px; align-items: center; padding: 10px 16px; background: #f3f4f6; color: #1c232d; }}
  nav, button {{ font: 15px sans-serif; }}
  input {{ flex: 1; }}
  button {{ min-width: 5em; }}
</style>
{svg}<nav>
  <button id="back">Back</button><button id="play">Pause</button><button id="next">Next</button>
  <input id="slider" type="range" min="0" max="{last}" value="0" aria-label="Frame"><output id="place"></output>
</nav>
<script>
  const starts = {starts}, svg = document.querySelector("svg"), total = starts.pop();
  const [back, play, next, slider, place] = document.querySelector("nav").children;
  const current = () => starts.findLastIndex(start => start <= svg.getCurrentTime() % total);
  function show(frame) {{
    svg.pauseAnimations();
    svg.setCurrentTime(starts[Math.max(0, Math.min(frame, starts.length - 1))] + 0.01);
  }}
  back.onclick = () => show(current() - 1);
  next.onclick = () => show(current() + 1);
  slider.oninput = () => show(Number(slider.value));
  play.onclick = () => svg.animationsPaused() ? svg.unpauseAnimations() : svg.pauseAnimations();
  onkeydown = event => {{
    const button = {{ArrowLeft: back, ArrowRight: next, " ": play}}[event.key];
    if (button) {{ event.preventDefault(); button.click(); }}
  }};
  (function follow() {{
    slider.value = current();
    place.value = `${{current() + 1}} of ${{starts.length}}`;
    play.textContent = svg.animationsPaused() ? "Play" : "Pause";
    requestAnimationFrame(follow);
  }})();
</script>
</html>
"""


def animated_svg(figures: Iterable[Figure], seconds: Sequence[float]) -> str:
    return PROLOGUE + _animate(figures, _starts(seconds))[1]


def web_page(figures: Iterable[Figure], seconds: Sequence[float]) -> str:
    starts = _starts(seconds)
    first, svg = _animate(figures, starts)
    title, paper = escape(first.title or "Graph"), first.paper or "none"
    return _PAGE.format(title=title, paper=paper, svg=svg, last=len(seconds) - 1, starts=json.dumps(starts))


def _starts(seconds: Sequence[float]) -> list[float]:
    """When each frame starts, and then when the last one ends."""
    return [round(start, 3) for start in accumulate(seconds, initial=0.0)]


def _animate(figures: Iterable[Figure], starts: list[float]) -> tuple[Figure, str]:
    """A group that recurs is written once. A program that cannot animate shows the first frame."""
    numbers: dict[str, int] = {}
    frames, first, total = [], None, starts[-1]
    for figure, start, stop in zip(figures, starts[:-1], starts[1:], strict=True):
        uses = "".join(f'<use href="#g{numbers.setdefault(group(shape), len(numbers))}"/>' for shape in figure.shapes)
        timing = f'keyTimes="0;{start / total:.8f};{stop / total:.8f}" dur="{total}s" repeatCount="indefinite"'
        switch = f'<animate attributeName="display" calcMode="discrete" values="none;inline;none" {timing}/>'
        frames.append(f'<g class="frame" display="{"none" if first else "inline"}">{switch}{uses}</g>')
        first = first or figure
    assert first is not None
    groups = (f'<g id="g{number}" {text}' for text, number in numbers.items())
    return first, svg_element(first, ["<defs>", *groups, "</defs>", *frames])
