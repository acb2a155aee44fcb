"""The answer, and the probes for a seed, do not depend on the vector instructions."""

import json

import pytest

SIZE = 11
TOEPLITZ = str([[f"x{abs(i - j)}" for j in range(SIZE)] for i in range(SIZE)]).replace("'", "")
UNIVARIATE = "(x^150 + 3*x^77 - 5)*(2*x^131 - x^40 + 7)"


@pytest.mark.parametrize("processor", ["Haswell", "Nehalem"], ids=["AVX2", "scalar"])
@pytest.mark.parametrize("job", [f"-e '{TOEPLITZ}'", f"--opaque -e '{UNIVARIATE}'"], ids=["lanes", "transforms"])
def test_an_older_processor(sh, processor, job):
    command = f"$(which henselbox) factor {job} --seed 1 --format json"
    native, emulated = (json.loads(sh(f"{launcher} {command}")) for launcher in ("", f"qemu-x86_64 -cpu {processor}"))
    assert len(native["factors"]) == 2
    assert (emulated["factors"], emulated["stats"]["probes"]) == (native["factors"], native["stats"]["probes"])
