"""A scatter plot of two solvers' times, as SVG."""

import html
import math

LEAST = 0.001  # seconds
MARGIN = 60
SIDE = 440
LEGEND = 190
COLOURS = "#07b #d60 #097 #c7a #ea0 #5be #000 #993 #825 #888 #328 #4a9 #610".split()


def scatter(series: dict[str, list[tuple[float, float]]], unsolved: float) -> str:
    """Each point is the peer's seconds and then Probant's, on logarithmic axes that end at `unsolved`."""
    bottom = MARGIN // 3 + SIDE

    def along(seconds: float) -> int:
        return round(SIDE * math.log(max(seconds, LEAST) / LEAST) / math.log(unsolved / LEAST))

    def text(x: int, y: int, words: str, anchor: str = "middle", turned: bool = False) -> str:
        turn = f' transform="rotate(-90 {x} {y})"' if turned else ""
        return f'<text x="{x}" y="{y}" text-anchor="{anchor}"{turn}>{html.escape(words)}</text>'

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{MARGIN + SIDE + LEGEND}" height="{bottom + MARGIN}"'
        ' font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<path d="M{MARGIN} {bottom}h{SIDE}v-{SIDE}h-{SIDE}zl{SIDE} -{SIDE}" fill="none" stroke="#666"/>',
        text(MARGIN + SIDE // 2, bottom + 40, "Peer, unchecked (seconds; unsolved at the edge)"),
        text(16, bottom - SIDE // 2, "Probant: solve, log and check (seconds)", turned=True),
        text(MARGIN + 10, bottom - SIDE + 20, "the peer is faster", "start"),
        text(MARGIN + SIDE - 10, bottom - 10, "Probant is faster", "end"),
    ]
    for power in range(round(math.log10(LEAST)), math.floor(math.log10(unsolved)) + 1):
        offset = along(10**power)
        parts += [
            f'<path d="M{MARGIN + offset} {bottom}v-{SIDE}M{MARGIN} {bottom - offset}h{SIDE}" stroke="#0002"/>',
            text(MARGIN + offset, bottom + 16, f"{10**power:g}"),
            text(MARGIN - 6, bottom - offset + 4, f"{10**power:g}", "end"),
        ]
    for number, (name, points) in enumerate(series.items()):
        x, y = MARGIN + SIDE + 20, bottom - SIDE + 10 + 18 * number
        places = [(x, y), *((MARGIN + along(theirs), bottom - along(ours)) for theirs, ours in points)]
        dots = "".join(f"M{left} {top}h0" for left, top in places)
        style = f'stroke="{COLOURS[number % len(COLOURS)]}" stroke-width="6" stroke-linecap="round" opacity=".7"'
        parts += [f'<path d="{dots}" {style}/>', text(x + 10, y + 4, name, "start")]
    return "\n".join([*parts, "</svg>\n"])
