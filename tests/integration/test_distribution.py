"""Other builds of the command: installed from git and from packages, and with MPI."""

import json
import os

import pytest
from conftest import ROOT

# The shared target folder saves compiling wasmtime again.
INSTALL = "cargo install --quiet --root $PWD/installed --target-dir $ROOT/target"
# How fast these copies run does not matter.
QUICKLY = "--config profile.release.package.henselbox.opt-level=0"


@pytest.fixture(scope="module", autouse=True)
def keep_the_release_binary():
    """These builds put their own binary in its place."""
    binary = ROOT / "target/release/henselbox"
    original = binary.read_bytes()
    yield
    binary.unlink(missing_ok=True)
    binary.write_bytes(original)
    binary.chmod(0o755)


def check_installed(sh):
    assert sh("installed/bin/henselbox factor builtin:toeplitz --arg 2") == "(x1 - x2) *\n(x1 + x2)"
    assert "1 passed" in sh("installed/bin/henselbox plugin new box && cd box && cargo test")


def test_install_from_a_git_url(sh):
    sh("cd $ROOT && cargo clean --release -p henselbox -p henselbox-kernel -p henselbox-plugin")
    sh("git init -q origin && (cd $ROOT && git ls-files | tar cT -) | tar xC origin")
    sh("cd origin && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm Test")
    sh(f"{INSTALL} {QUICKLY} --locked --git file://$PWD/origin henselbox")
    check_installed(sh)


def test_install_from_packages(sh):
    packages = ["henselbox-kernel", "henselbox-plugin", "henselbox"]
    sh(f"cd $ROOT && cargo package --no-verify --allow-dirty {' '.join(f'-p {name}' for name in packages)}")
    sh("for package in $ROOT/target/package/*.crate; do tar xf $package; done")
    # A package has no profiles. Without the workspace's, wasmtime would be compiled once more.
    sh(r"sed -n '/^\[profile.release.package/,/^$/p' $ROOT/Cargo.toml >> $(echo henselbox-[0-9]*)/Cargo.toml")
    patches = " ".join(
        f"--config \"patch.crates-io.{name}.path='$(echo $PWD/{name}-[0-9]*)'\"" for name in packages[:2]
    )
    sh(f"{INSTALL} {QUICKLY} --locked {patches} --path henselbox-[0-9]*")
    check_installed(sh)


def test_three_mpi_ranks(sh):
    sh(f"{INSTALL} --locked --debug --features mpi --path $ROOT/host")
    as_root = "--allow-run-as-root" if os.geteuid() == 0 else ""
    mpirun = f"mpirun {as_root} --oversubscribe --mca btl self,vader -n 3 installed/bin/henselbox"
    jobs = [
        "factor builtin:toeplitz --arg 11",
        "solve $ROOT/tests/released/equations.txt",
        "factor $ROOT/tests/released/blocks.txt",
        "factor $ROOT/tests/released/list.txt --each --opaque",
        "factor -e 'charpoly(Matrix(40, 40, (i, j) -> mod(i^j, 7) + y*(i == 1)), x)'",
        "gcd builtin:vandermonde --arg 6 -e 'det([[x1, x2], [x2, x1]])'",
    ]
    for job in jobs:
        answers = (sh(f"{launcher} {job} --seed 4 --format json") for launcher in (mpirun, "installed/bin/henselbox"))
        spread, alone = map(json.loads, answers)
        assert (spread.pop("stats")["probes"], spread) == (alone.pop("stats")["probes"], alone)
    sh("sed 's/(loop $next/(loop $next (unreachable)/' $ROOT/plugins/examples/wat/squares.wat > trap.wat")
    assert "the plugin failed in hb_eval" in sh(f"{mpirun} factor trap.wat", status=3).partition("on rank")[2]
    check_a_lost_rank(sh, mpirun)


def check_a_lost_rank(sh, mpirun):
    job = "factor builtin:toeplitz --arg 16 --seed 4 --format json"
    script = f"""
        {mpirun} {job} --checkpoint job &
        while kill -0 $! && [ -z "$(find . -name job -size +8k)" ]; do sleep 0.01; done
        for rank in $(pgrep -P $!); do
            if grep -qzx OMPI_COMM_WORLD_RANK=2 /proc/$rank/environ; then kill -KILL $rank; fi
        done
        wait $!
    """
    sh(script, status=128 + 9)
    resumed, whole = (json.loads(sh(command)) for command in (f"{mpirun} {job} --checkpoint job", f"henselbox {job}"))
    assert resumed["factors"] == whole["factors"] and resumed["stats"]["probes"] < whole["stats"]["probes"]
