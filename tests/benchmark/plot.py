"""The plot of the determinants suite."""

from pathlib import Path

import matplotlib.pyplot as plt


def draw(curves: dict[str, list[tuple[int, float, float]]], path: Path) -> None:
    figure, panels = plt.subplots(1, len(curves), sharey=True, figsize=(9, 3), layout="constrained")
    for panel, (family, points) in zip(panels, curves.items(), strict=True):
        sizes, ours, theirs = zip(*points, strict=True)
        panel.semilogy(sizes, theirs, "s--", color="#b0553a", label="FLINT")
        panel.semilogy(sizes, ours, "o-", color="#1f5f8b", label="henselbox")
        panel.set(title=family, xlabel="n", xticks=sizes)
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("seconds, one thread")
    panels[0].legend()
    figure.savefig(path, dpi=100, metadata={"Software": None})
