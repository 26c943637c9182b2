"""A cactus plot as SVG, on white so that it reads in a dark page too."""
import math
from html import escape

WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 760, 420, 76, 176, 20, 52
FIRST_SECOND = 0.01
LABEL_HEIGHT = 16
# Okabe and Ito's colours, each with dashes of its own.
STYLES = [("#0072b2", "none"), ("#009e73", "8 3"), ("#cc79a7", "2 3"), ("#d55e00", "10 3 2 3"), ("#555555", "4 4")]


def text(x: float, y: float, words: str, attributes: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {attributes}>{escape(words)}</text>'


def draw(curves: list[tuple[str, float, list[tuple[float, float]]]], population: int, drawn: int) -> str:
    """A curve is a name, a cutoff, and for each solved file its seconds and its weight."""
    last_second = max(10 * FIRST_SECOND, *(cutoff for _, cutoff, _ in curves))
    right, bottom = WIDTH - RIGHT, HEIGHT - BOTTOM

    def x_of(seconds: float) -> int:
        return round(LEFT + (right - LEFT) * math.log(max(seconds / FIRST_SECOND, 1), last_second / FIRST_SECOND))

    def y_of(count: float) -> float:
        return bottom - (bottom - TOP) * count / population

    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>',
             text((LEFT + right) / 2, HEIGHT - 10, "seconds for one file, on one core"),
             text(-(TOP + bottom) / 2, 18, f"models in {population:,} files, estimated from {drawn:,}",
                  'text-anchor="middle" transform="rotate(-90)"')]
    step = next(digit * 10 ** power for power in range(9) for digit in (1, 2, 5) if digit * 10 ** power * 7 >= population)
    for count in range(0, population + 1, step):
        parts += [f'<path d="M{LEFT} {y_of(count):.0f}H{right}" stroke="#ddd"/>',
                  text(LEFT - 8, y_of(count) + 4, f"{count:,}", 'text-anchor="end"')]
    for seconds in (10.0 ** power for power in range(-2, math.floor(math.log10(last_second)) + 1)):
        parts += [f'<path d="M{x_of(seconds)} {TOP}V{bottom}" stroke="#ddd"/>', text(x_of(seconds), bottom + 18, f"{seconds:g}")]

    labels = []
    for (name, cutoff, solved), (colour, dashes) in zip(curves, STYLES):
        count, heights = 0, {LEFT: bottom}
        for seconds, weight in sorted(solved):
            count += weight
            heights[x_of(seconds)] = y_of(count)
        steps = "".join(f"H{x}V{y:.1f}" for x, y in list(heights.items())[1:])
        pen = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'
        parts += [f'<path d="M{LEFT} {heights[LEFT]:.1f}{steps}H{x_of(cutoff)}" {pen}/>',
                  f'<circle cx="{x_of(cutoff)}" cy="{y_of(count):.1f}" r="3" fill="{colour}"/>']
        labels.append((y_of(count), name, pen))
    y = TOP - LABEL_HEIGHT
    for wanted, name, pen in sorted(labels):
        y = max(wanted, y + LABEL_HEIGHT)
        parts += [f'<path d="M{right + 12} {y:.0f}h28" {pen}/>', text(right + 46, y + 4, name, 'text-anchor="start"')]
    return (f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" '
            'font-family="sans-serif" font-size="13" fill="#222">\n<title>Models found within a time</title>\n'
            + "\n".join(parts) + "\n</svg>\n")
