"""Plugins in each language build, and factor. The Rust template is the tutorial's, in test_docs.py."""

import pytest
import sympy

CLANG = "clang --target=wasm32 -O2 -Wall -Wextra -Werror -ffreestanding -nostdlib -Wl,--no-entry"


def factors(sh, arguments):
    return sympy.sympify(sh(f"henselbox factor {arguments} --format python"))


@pytest.mark.parametrize("name", ["toeplitz", "cyclic", "vandermonde"])
def test_the_bundled_modules_behave_as_their_source(sh, name):
    sh("$ROOT/plugins/build $PWD")
    assert sh(f"henselbox factor {name}.wasm --arg 8") == sh(f"henselbox factor builtin:{name} --arg 8")


def test_c(sh):
    sh(f"{CLANG} -I $ROOT/plugins/sdk/include -o hankel.wasm $ROOT/plugins/examples/c/hankel.c")
    x = sympy.symbols("x1:5")
    assert factors(sh, "hankel.wasm --arg 4").equals(sympy.Matrix(4, 4, lambda i, j: x[min(i + j, 6 - i - j)]).det())


def test_c_with_several_outputs(sh):
    sh(f"{CLANG} -I $ROOT/plugins/sdk/include -o ruin.wasm $ROOT/plugins/examples/c/ruin.c")
    ratio = sympy.Symbol("l") / sympy.Symbol("w")
    chances = factors(sh, "ruin.wasm --arg 6")
    assert [sympy.cancel(chance - (1 - ratio**k) / (1 - ratio**6)) for k, chance in enumerate(chances, 1)] == [0] * 5


def test_rust_with_several_outputs(sh):
    source = """#![no_std]
        use henselbox_plugin::{Fp, ListPlugin, discriminant, export_list};
        pub struct Quadratic;
        impl ListPlugin for Quadratic {
            fn new(_: &[u8]) -> Result<Self, &'static str> { Ok(Self) }
            fn variables(&self) -> usize { 3 }
            fn outputs(&self) -> usize { 2 }
            fn output_names(&self) -> Option<&str> { Some("disc,over") }
            fn evaluate<'f>(&self, x: &[Fp<'f>], out: &mut [Option<Fp<'f>>]) {
                out.copy_from_slice(&[discriminant(x), x[2].inverse()]);
            }
        }
        export_list!(Quadratic);"""
    sh("henselbox plugin new box && cat > box/src/lib.rs && box/build", source)
    assert sh("henselbox factor box/box.wasm") == "disc = -1*(4*x1*x3 - x2^2)\nover = 1/(x3)"


def test_wat(sh):
    assert sh("henselbox factor $ROOT/plugins/examples/wat/squares.wat") == "(x - y) *\n(x + y)"


def test_assemblyscript(sh):
    sh("cp $ROOT/plugins/examples/assemblyscript/{box.ts,package.json} . && npm install --silent && npm run build")
    assert sh("henselbox factor box.wasm") == sh("henselbox factor -e '(a + b + c)^5 - a^5 - b^5 - c^5'")


def test_the_iterated_map(sh):
    example, target = "$ROOT/plugins/examples/iterated", "wasm32-unknown-unknown"
    options = (
        f"--manifest-path {example}/Cargo.toml --target-dir $ROOT/target/cross --profile small --crate-type cdylib"
    )
    sh(f"$ROOT/plugins/sdk/cross-cargo {target} rustc {options}")
    z, c = sympy.symbols("z c")
    module = f"$ROOT/target/cross/{target}/small/henselbox_iterated.wasm"
    expected = sympy.discriminant(((z**2 + c) ** 2 + c) ** 2 + c - z, z)
    assert factors(sh, f"{module} --arg-file {example}/quadratic.txt").equals(expected)


def test_a_project_is_not_overwritten(sh):
    sh("henselbox plugin new box --lang c && echo mine > box/box.c")
    assert "exists" in sh("henselbox plugin new box", status=2) and sh("cat box/box.c") == "mine"
