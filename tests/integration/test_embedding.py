"""The kernel from C, from Node.js, and on bare metal."""

import pytest

CAPI = "--manifest-path $ROOT/kernel/capi/Cargo.toml"
CC = "cc -std=c11 -Wall -Wextra -Werror -I $ROOT/kernel/capi/include $ROOT/kernel/capi/examples/c/example.c -o example"
DONE = "lift: ok\nsolve: ok"


@pytest.mark.parametrize(
    "library", ["$ROOT/target/release/libhenselbox_c.a -lm", "$ROOT/target/release/libhenselbox_c.so"]
)
def test_c_under_valgrind(sh, library):
    sh(f"cargo build --release {CAPI} && {CC} {library}")
    assert sh("valgrind -q --error-exitcode=1 --leak-check=full ./example") == DONE


def test_c_with_the_freestanding_library(sh):
    sh(f"cargo rustc {CAPI} --profile small --no-default-features --crate-type staticlib")
    assert sh(f"{CC} $ROOT/target/small/libhenselbox_c.a -Wl,--gc-sections && ./example") == DONE


def test_node(sh):
    options = f"{CAPI} --target-dir $ROOT/target/cross --profile small --no-default-features --crate-type cdylib"
    sh(f"WIDE_ARITHMETIC=no $ROOT/plugins/sdk/cross-cargo wasm32-unknown-unknown rustc {options}")
    module = "$ROOT/target/cross/wasm32-unknown-unknown/small/henselbox_c.wasm"
    assert sh(f"node $ROOT/kernel/capi/examples/node/example.mjs {module}") == DONE


def test_bare_metal(sh):
    output = sh("$ROOT/kernel/bare-metal/run 2>&1")
    assert "lift: ok" in output and "solve: ok" in output


def test_the_callers_rounding_mode_changes_no_result(sh):
    source = "-frounding-math -I $ROOT/kernel/capi/include $ROOT/tests/integration/rounding.c"
    sh(f"cargo build --release {CAPI} && cc {source} $ROOT/target/release/libhenselbox_c.a -lm -o rounding")
    assert sh("./rounding") == "done"
