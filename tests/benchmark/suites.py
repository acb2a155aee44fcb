"""The tables of docs/performance.md."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median

from eliminants import eliminants
from fields import fields
from growth import elimination, growth
from inputs import EXPANSIONS
from measure import BINARY, ROOT, Run, Settings, flint, header, henselbox, ratio, row, spawn
from systems import selecting, systems, workers
from tuned import products, univariate

LEAN_DETERMINANTS = [
    "generic8",
    "pfaffian12",
    "lewis_wester_O1",
    "group_S4",
    "group_2_to_the_6",
    "linear_factors_24",
    "kac400",
]


def builtin(family: str, size: int, *flags: object, repeats: int = 1) -> Run:
    return henselbox(f"builtin:{family}", "--arg", size, *flags, repeats=repeats)


def of_text(text: str, repeats: int = 5) -> Run:
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(text)
        file.flush()
        return henselbox(file.name, "--threads=1", "--quiet", repeats=repeats)


def terms(run: Run) -> int:
    return sum(count for count, _ in run.shape or [])


def determinants(settings: Settings) -> None:
    """One thread. Our time is the whole process; FLINT's is minor expansion and factoring."""
    header("determinant", "seconds", "MiB", "probes", "FLINT seconds", "FLINT MiB", "ratio")
    curves: dict[str, list[tuple[int, float, float]]] = {}
    for family, sizes in [("toeplitz", range(8, 12)), ("vandermonde", range(7, 11)), ("cyclic", range(9, 13))]:
        for size in sizes if settings.plot else sizes[-2 if family == "cyclic" else -1 :]:
            ours, peer = (
                builtin(family, size, "--threads=1", repeats=9),
                flint(settings.cap, "determinant", family, size),
            )
            figures = ours.wall, round(ours.mebibytes), ours.probes, peer.seconds, round(peer.mebibytes)
            row(f"{family} {size}", *figures, ratio([ours], [peer], whole_process=True))
            curves.setdefault(family, []).append((size, ours.wall, peer.seconds))
    if settings.plot:
        from plot import draw

        draw(curves, settings.plot)


def lean(settings: Settings) -> None:
    """One thread. FLINT's time is that of its faster way to the determinant, and of factoring that."""
    header("determinant", "terms", "probes", "seconds", "FLINT seconds", "its way", "ratio")
    for name in LEAN_DETERMINANTS:
        path = settings.cases / "field" / f"{name}.txt"
        ours = henselbox(path, "--threads=1", "--quiet", repeats=5)
        peers = {way: flint(settings.cap, "matrix", way, path) for way in EXPANSIONS}
        way, peer = min(peers.items(), key=lambda item: item[1].seconds)
        figures = terms(ours), ours.probes, ours.wall, peer.seconds, way if peer.shape else "neither"
        row(name, *figures, ratio([ours], [peer], whole_process=True))


def probes(settings: Settings) -> None:
    header("input", "probes", "terms", "seconds", "MiB")
    runs = {"toeplitz 16": builtin("toeplitz", 16), "vandermonde 40": builtin("vandermonde", 40)}
    for path in settings.files("mat_heron4d.txt"):
        runs["heron4d, opaque"] = henselbox(path, "--opaque")
        with tempfile.NamedTemporaryFile() as matrix:
            subprocess.run([sys.executable, settings.cases / "families.py", "hidden", "9"], stdout=matrix, check=True)
            runs["hidden 9, opaque"] = henselbox(matrix.name, "--opaque")
    for name, run in runs.items():
        row(name, run.probes, terms(run), run.wall, round(run.mebibytes))


def scaling(_: Settings) -> None:
    header("measure", "ratio")
    small, large = builtin("toeplitz", 14, repeats=5), builtin("toeplitz", 18)
    row("time per term, toeplitz 18 over 14", (large.seconds / terms(large)) / (small.seconds / terms(small)))
    one, two = (builtin("toeplitz", 16, f"--threads={threads}", repeats=5) for threads in (1, 2))
    row("two threads over one, toeplitz 16", one.seconds / two.seconds)


def records(settings: Settings) -> None:
    """All cores, whole process, with the answer written to a file."""
    header("input", "terms", "probes", "seconds", "MiB")
    jobs = [("toeplitz", 20), ("toeplitz", 22), ("cyclic", 13), ("vandermonde", 80)]
    sources: list[tuple[str, list[object]]] = [
        (f"{name} {size}", [f"builtin:{name}", "--arg", size]) for name, size in jobs
    ]
    for name, source in sources + [(path.stem, [path]) for path in settings.files("mat_heron5d.txt", "mat_lw_M2.txt")]:
        run = henselbox(*source)
        row(name, terms(run), run.probes, run.wall, round(run.mebibytes))


def compare_expanded(name: str, tasks: Sequence[Sequence[object]], cap: int) -> None:
    """One thread, without parsing on either side."""
    ours, theirs = [], []
    for task in tasks:
        with tempfile.NamedTemporaryFile() as text:
            theirs.append(flint(cap, "expanded", text.name, *task))
            ours.append(henselbox(text.name, "--threads=1", repeats=1 if len(tasks) > 1 else 3))
    row(name, len(tasks), sum(run.seconds for run in ours), sum(run.seconds for run in theirs), ratio(ours, theirs))


def polybench(settings: Settings) -> None:
    header("inputs", "count", "seconds", "FLINT seconds", "ratio")
    for kind in ("product", "irreducible"):
        for spread, least_degree, skew in [("uniform", 22, 1), ("weighted", 0, 300)]:
            for variables in (5, 8):
                tasks = [(kind, seed, variables, least_degree, skew) for seed in range(20)]
                compare_expanded(f"{kind}, {spread}, {variables} variables", tasks, settings.cap)


def expanded(settings: Settings) -> None:
    header("inputs", "count", "seconds", "FLINT seconds", "ratio")
    for kind, counts in [("table-10", (3, 5, 6, 7, 8, 9)), ("table-11", (3, 5, 7, 9))]:
        for size in (100, 500):
            for variables in counts:
                compare_expanded(
                    f"{kind}, {size} terms, {variables} variables", [(kind, 0, variables, size)], settings.cap
                )
    for family in ("toeplitz", "cyclic"):
        compare_expanded(f"det {family} 11", [(family, 11)], settings.cap)


def public(settings: Settings) -> None:
    header("input", "count", "seconds", "FLINT seconds", "ratio")
    for path in settings.files("wang_*", "flint_*", "singular_*", "report_*"):
        compare_expanded(path.stem, [("file", path)], settings.cap)


def methods(settings: Settings) -> None:
    """What --method auto rests on: seconds on one thread, for input that is monic in x1."""
    names = ("cmshl", "mtshl", "auto")
    header("input", *names)
    tasks = [
        ("table-10", 0, 3, 100),
        ("table-10", 0, 6, 100),
        ("table-10", 0, 5, 500),
        ("cyclic", 11),
        ("dense", 0, 3, 30),
        ("dense", 0, 4, 20),
    ]
    for task in tasks:
        with tempfile.NamedTemporaryFile() as text:
            flint(1, "expanded", text.name, *task)
            runs = (henselbox(text.name, "--threads=1", f"--method={name}", repeats=3) for name in names)
            row(" ".join(map(str, task)), *(run.seconds for run in runs))


def reading(_: Settings) -> None:
    """Whole process, on texts whose value is trivial. Linear growth is a ratio of 10."""

    def diagonal(size: int) -> str:
        return "\n".join("0," * index + "x" + ",0" * (size - 1 - index) for index in range(size))

    texts: dict[str, Callable[[int], str]] = {
        "one line": lambda scale: "x*y - x*y + " * 100_000 * scale + "x;",
        "many lines": lambda scale: "x*y - x*y + // cancels\n" * 100_000 * scale + "x;",
        "CSV": lambda scale: diagonal(round(949 * scale**0.5)),
        "definitions": lambda scale: "p0 = x\n" + "".join(f"p{k + 1} = -p{k}\n" for k in range(30_000 * scale)),
    }
    header("text", "MB", "seconds", "seconds at ten times the size", "ratio", "MiB")
    for name, text in texts.items():
        small, large = (of_text(text(scale)) for scale in (1, 10))
        row(name, len(text(1)) / 1e6, small.wall, large.wall, large.wall / small.wall, round(large.mebibytes))


def rules(_: Settings) -> None:
    """Whole process, in pairs of runs. With --explain, a matrix is only built."""
    Entry = Callable[[int, int], str]

    def matrix(size: int, rule: str) -> str:
        return f"Matrix({size}, {size}, (i, j) -> {rule})"

    def written(size: int, entry: Entry) -> str:
        indices = range(1, size + 1)
        return "[" + ",\n".join("[" + ",".join(entry(i, j) for j in indices) + "]" for i in indices) + "]"

    triangular = "if(i <= j, x + i*j, 0)"
    matrices: list[tuple[str, int, str, Entry]] = [
        ("Toeplitz", 13, "x[abs(i - j)]", lambda i, j: f"x[{abs(i - j)}]"),
        ("Vandermonde", 30, "x[i]^(j - 1)", lambda i, j: f"x[{i}]^{j - 1}"),
        ("Cauchy", 8, "1/(x[i] + y[j])", lambda i, j: f"1/(x[{i}] + y[{j}])"),
        ("path", 300, "if(i == j, x, if(abs(i - j) == 1, y, 0))", lambda i, j: ["x", "y", "0"][min(abs(i - j), 2)]),
        ("triangular", 300, triangular, lambda i, j: f"x + {i * j}" if i <= j else "0"),
    ]
    header("matrix", "by rule", "written out", "median ratio")
    for name, size, rule, entry in matrices:
        texts = matrix(size, rule), written(size, entry)
        pairs = [[of_text(text, repeats=1).wall for text in texts] for _ in range(21)]
        row(f"{name} {size}", *map(median, zip(*pairs, strict=True)), median(a / b for a, b in pairs))
    header("entries of the triangular matrix", "seconds to build", "microseconds for each")
    for size in (316, 1000, 2000):
        seconds = min(spawn([BINARY, "factor", "--explain", "-e", matrix(size, triangular)])[2] for _ in range(3))
        row(size**2, seconds, 1e6 * seconds / size**2)


def checkpoint(_: Settings) -> None:
    """All cores, whole process. Runs go in pairs, so that a busy machine slows both of a pair."""
    header("input", "seconds", "with a checkpoint", "median ratio")
    with tempfile.TemporaryDirectory() as folder:
        text, saved = Path(folder, "text"), Path(folder, "job")
        flint(1, "expanded", text, "cyclic", 11)
        jobs: dict[str, list[object]] = {
            "toeplitz 17": ["builtin:toeplitz", "--arg", 17],
            "vandermonde 40": ["builtin:vandermonde", "--arg", 40],
            "cyclic 11, expanded": [text],
        }
        for name, job in jobs.items():
            pairs = []
            for _pair in range(21):
                pairs.append((henselbox(*job).wall, henselbox(*job, "--checkpoint", saved).wall))
                saved.unlink()
            row(name, *map(median, zip(*pairs, strict=True)), median(saving / plain for plain, saving in pairs))


def mpi(_: Settings) -> None:
    """A costly box: 200 by 200 determinants in C. Rank 0 only coordinates."""
    subprocess.run(["cargo", "build", "--release", "--quiet", "--features=mpi"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        compile_ = ["clang", "--target=wasm32", "-O2", "-nostdlib", "-Wl,--no-entry", f"-I{ROOT}/plugins/sdk/include"]
        subprocess.run([*compile_, "-o", f"{folder}/box.wasm", Path(__file__).with_name("costly.c")], check=True)
        mpirun = ["mpirun", "--oversubscribe", "--bind-to", "none", *["--allow-run-as-root"] * (os.geteuid() == 0)]
        one, two = (henselbox(f"{folder}/box.wasm", launcher=[*mpirun, "-n", n, BINARY], repeats=3) for n in (2, 3))
    header("probes", "one worker", "two workers", "ratio")
    row(one.probes, one.seconds, two.seconds, one.seconds / two.seconds)


def kernel(_: Settings) -> None:
    def bench(*arguments: str) -> str:
        command = ["cargo", "bench", "--quiet", *arguments]
        return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout

    print(bench("-p", "henselbox-kernel", "--features", "std", "--", "growth", "cutoffs"), end="")
    print(bench("-p", "henselbox", "--bench", "sandbox"), end="")


ALL: dict[str, Callable[[Settings], None]] = {
    suite.__name__: suite
    for suite in (
        determinants,
        lean,
        probes,
        scaling,
        records,
        growth,
        elimination,
        univariate,
        products,
        polybench,
        expanded,
        public,
        methods,
        reading,
        rules,
        checkpoint,
        eliminants,
        fields,
        systems,
        selecting,
        workers,
        mpi,
        kernel,
    )
}
