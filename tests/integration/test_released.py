"""What was written against the released interfaces still works. tests/released holds their files, unchanged."""

import pytest

RELEASE = "0c7f620"
RELEASED_PLUGIN = f"git -C $ROOT show {RELEASE}:host/builtin/toeplitz.wasm"


def test_the_rust_api(sh):
    # With one folder for both sides, their dependencies are checked once.
    cargo = "cd $ROOT && CARGO_BUILD_BUILD_DIR=$ROOT/target/released cargo"
    check = f"{cargo} semver-checks --baseline-rev {RELEASE} --release-type patch --default-features"
    sh(f"{check} -p henselbox")
    sh(f"{check} -p henselbox-kernel -p henselbox-plugin --features std")


def test_the_c_header(sh):
    """Every released declaration is still there, and the released example runs on today's library."""
    sh("cargo build --release --manifest-path $ROOT/kernel/capi/Cargo.toml")
    released, current = (f"$ROOT/{folder}/henselbox_kernel.h" for folder in ["tests/released", "kernel/capi/include"])
    declarations = "cc -E -P -dD {} | tr -s ' \\n' ' ' | sed 's/#define/;/g' | tr ';,' '\\n' | sort -u"
    assert sh(f"comm -23 <({declarations.format(released)}) <({declarations.format(current)})") == ""
    sh(f"git -C $ROOT show {RELEASE}:kernel/capi/examples/c/example.c > example.c")
    sh("cc -I $ROOT/tests/released example.c $ROOT/target/release/libhenselbox_c.a -lm -o example")
    assert sh("./example") == "lift: ok\nsolve: ok"


@pytest.mark.parametrize("module", ["cat $ROOT/tests/released/toeplitz-abi-1.wasm", RELEASED_PLUGIN])
def test_a_released_plugin(sh, module):
    answer = sh(f"{module} | henselbox factor - --arg 3")
    assert answer == sh("henselbox factor -e '[[x1, x2, x3], [x2, x1, x2], [x3, x2, x1]]'")
