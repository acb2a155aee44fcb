"""The archive of a release: its command, its manual pages, and its C library from C++."""

EXPECTED = """\
unit 1
power 1: [1 x^1] [-1 y^1]
power 1: [1 x^1] [1 y^1]
power -1: [1 y^1]
unit 1/2
power 1: [1 a^1] [-1 b^1 I^1]
power 1: [1 a^1] [1 b^1 I^1]
status 2: the option threads cannot be many
status 130: interrupted"""


def test_the_archive_works_where_it_is_unpacked(sh):
    sh("$ROOT/tools/release archive && tar xf $ROOT/target/dist/*.tar.gz --strip-components=1")
    assert sh("bin/henselbox factor -e 'x^2 - 1'") == "(x - 1) *\n(x + 1)"
    assert "absolute" in sh("cat share/man/man1/henselbox-factor.1")
    flags = "$(PKG_CONFIG_PATH=lib/pkgconfig pkg-config --cflags --libs henselbox)"
    sh(f"g++ -Wall -Wextra -Werror share/doc/henselbox/example.cpp {flags}")
    valgrind = "valgrind -q --error-exitcode=9 --leak-check=full --errors-for-leak-kinds=definite"
    assert sh(f"LD_LIBRARY_PATH=lib {valgrind} ./a.out") == EXPECTED
