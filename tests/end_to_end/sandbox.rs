//! Plugins that misbehave, and honest ones that only look as if they did.

use crate::{Run, factor, run_with_input};

/// A plugin in x and y, by parts. `value` is an expression in `$x`, `$y` and `$p`.
#[derive(Clone, Copy)]
pub struct Wat<'a> {
    pub imports: &'a str,
    pub extra: &'a str,
    pub abi: &'a str,
    pub alloc: &'a str,
    pub init: &'a str,
    pub value: &'a str,
}

const PRODUCT: &str = "(call $mul (local.get $x) (local.get $y) (local.get $p))";
pub const HONEST: Wat = Wat {
    imports: "",
    extra: "",
    abi: "(i32.const 1)",
    alloc: "(i32.shl (memory.grow (i32.const 1)) (i32.const 16))",
    init: "(i32.const 2)",
    value: PRODUCT,
};
pub const FOREVER: &str = "(loop $again (br $again)) (unreachable)";
const LOG: &str = r#"(import "henselbox" "log" (func $log (param i32 i32)))"#;
const DET: &str = r#"(import "henselbox" "det" (func $det (param i32 i32 i32 i64 i32)))"#;

impl Wat<'_> {
    pub fn text(self) -> String {
        let Self { imports, extra, abi, alloc, init, value } = self;
        format!(
            r#"(module (import "henselbox" "mulmod" (func $mul (param i64 i64 i64) (result i64))) {imports}
              (memory (export "memory") 1) (global $state (mut i64) (i64.const 1)) {extra}
              (func (export "hb_abi") (result i32) {abi})
              (func (export "hb_alloc") (param i32) (result i32) {alloc})
              (func (export "hb_init") (param i32 i32) (result i32) {init})
              (func $value (param $x i64) (param $y i64) (param $p i64) (result i64) {value})
              (func $power (param $x i64) (param $e i64) (param $p i64) (result i64)
                (if (i64.eqz (local.get $e)) (then (return (i64.const 1))))
                (call $mul (select (local.get $x) (i64.const 1) (i32.wrap_i64 (i64.and (local.get $e) (i64.const 1))))
                  (call $power (call $mul (local.get $x) (local.get $x) (local.get $p)) (i64.shr_u (local.get $e) (i64.const 1)) (local.get $p))
                  (local.get $p)))
              (func (export "hb_eval") (param $p i64) (param $at i32) (param $count i32) (param $out i32) (result i32)
                (loop $next
                  (i64.store (local.get $out) (call $value (i64.load (local.get $at)) (i64.load offset=8 (local.get $at)) (local.get $p)))
                  (local.set $at (i32.add (local.get $at) (i32.const 16)))
                  (local.set $out (i32.add (local.get $out) (i32.const 8)))
                  (br_if $next (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))
                (i32.const 0)))"#
        )
    }

    fn run(self) -> Run {
        factor(self.text(), &[])
    }
}

pub fn valued(value: &str) -> Wat<'_> {
    Wat { value, ..HONEST }
}

fn named(names: &str, address: u32) -> Run {
    let extra =
        format!(r#"(data (i32.const 8) "{names}") (func (export "hb_names") (result i32) (i32.const {address}))"#);
    Wat { extra: &extra, ..HONEST }.run()
}

#[test]
fn endless_loops_time_out() {
    let (start, initialize) =
        (format!("(func $start {FOREVER}) (start $start)"), format!(r#"(func (export "_initialize") {FOREVER})"#));
    let late = format!(
        "(global.set $state (i64.add (global.get $state) (i64.const 1))) (if (i64.gt_u (global.get $state) (i64.const 3)) (then {FOREVER})) {PRODUCT}"
    );
    let cases = [
        (Wat { extra: &start, ..HONEST }, "its start"),
        (Wat { extra: &initialize, ..HONEST }, "_initialize"),
        (Wat { init: FOREVER, ..HONEST }, "hb_init"),
    ];
    for (plugin, place) in cases.into_iter().chain([(valued(FOREVER), "hb_eval"), (valued(&late), "hb_eval")]) {
        factor(plugin.text(), &["--probe-timeout=0.5"]).assert_fails(3, &format!("timed out in {place}"));
    }
}

/// Its probes together take longer than the limit, and each alone about a hundredth of it.
#[test]
fn a_slow_honest_box_is_not_cut_off() {
    let value = "(global.set $state (i64.const 10000000))
        (loop $spin (global.set $state (i64.sub (global.get $state) (i64.const 1))) (br_if $spin (i64.ne (global.get $state) (i64.const 0))))
        (call $power (local.get $x) (i64.const 200) (local.get $p))";
    assert_eq!(factor(valued(value).text(), &["--probe-timeout=2", "--threads=1"]).answer(), "x1^200");
}

#[test]
fn a_plugin_with_a_cost_for_each_call_gets_many_probes_in_one() {
    let pause = "(local.set $spin (i32.const 60000000))
        (loop $wait (br_if $wait (local.tee $spin (i32.sub (local.get $spin) (i32.const 1)))))";
    // Each call answers with its own number of points.
    let eval =
        format!("(local $spin i32) {pause} (global.set $state (i64.extend_i32_u (local.get $count))) (loop $next");
    let module = valued("(global.get $state)").text().replace("(loop $next", &eval);
    let plugin = henselbox::Plugin::new(module.as_bytes(), b"", &Default::default()).unwrap();
    let mut sizes = [0; 300];
    henselbox::BlackBox::evaluator(&plugin).unwrap().evaluate(1009, &[1; 600], &mut sizes).unwrap();
    assert!(sizes.iter().any(|&size| size >= 64), "{sizes:?}");
}

#[test]
fn hogs_are_stopped() {
    let memory = valued("(loop $more (drop (memory.grow (i32.const 100))) (br $more)) (unreachable)");
    factor(memory.text(), &["--plugin-memory=50"]).assert_fails(3, "--plugin-memory is 50");
    factor(HONEST.text().replace(r#""memory") 1"#, r#""memory") 60000"#), &[]).assert_fails(3, "--plugin-memory");
    Wat { extra: "(table 2000000 funcref)", ..HONEST }.run().assert_fails(3, "table");
    Wat { extra: "(table 1 funcref)", init: "(table.grow (ref.null func) (i32.const 9000000))", ..HONEST }
        .run()
        .assert_fails(3, "table");
    valued("(call $value (local.get $x) (local.get $y) (local.get $p))").run().assert_fails(3, "stack overflow");
    let det = |arguments| {
        Wat {
            imports: DET,
            value: &format!("(call $det {arguments} (local.get $p) (i32.const 0)) (i64.const 0)"),
            ..HONEST
        }
        .run()
    };
    det("(i32.const 0) (i32.const 100000) (i32.const 1)").assert_fails(3, "over the limit of 2048");
    det("(i32.const 0) (i32.const 2000) (i32.const -1)").assert_fails(3, "out of bounds");
}

#[test]
fn a_trap_has_its_backtrace() {
    valued("(unreachable)").run().assert_fails(3, "`unreachable` instruction executed\nwasm backtrace:\n  in value");
    valued("(call $mul (local.get $x) (local.get $y) (i64.const 0))").run().assert_fails(3, "modulus 0");
    factor(HONEST.text().replace("(i32.const 0)))", "(i32.const 7)))"), &[]).assert_fails(3, "returned 7");
}

#[test]
fn invalid_modules_are_refused() {
    factor(b"\0asm\x01\0\0\0\xff", &[]).assert_fails(2, "not a valid plugin");
    factor([&b"\0asm"[..], &vec![0; 33 << 20]].concat(), &[]).assert_fails(2, "limit of 32 MiB");
    Wat { extra: "(memory 1)", ..HONEST }.run().assert_fails(2, "features are refused: threads");
    factor("(module (func", &[]).assert_fails(2, "not a valid plugin");
    Wat { abi: "(i32.const 3)", ..HONEST }.run().assert_fails(2, "ABI version 3");
    Wat { imports: r#"(import "env" "system" (func))"#, ..HONEST }.run().assert_fails(2, "env::system");
    Wat { imports: r#"(import "henselbox" "log" (func))"#, ..HONEST }.run().assert_fails(2, "henselbox::log");
    Wat { extra: r#"(func (export "hb_names"))"#, ..HONEST }
        .run()
        .assert_fails(2, "`hb_names` has the wrong signature");
    for export in ["memory", "hb_abi", "hb_alloc", "hb_init", "hb_eval"] {
        factor(HONEST.text().replace(&format!(r#"(export "{export}")"#), ""), &[])
            .assert_fails(2, &format!("`{export}`"));
    }
    crate::run(&["factor", "builtin:cyclic", "--arg=2", "--no-wide-arithmetic"]).assert_fails(2, "wide arithmetic");
}

#[test]
fn bad_pointers_and_names_are_faults() {
    for (alloc, cause) in
        [("(i32.const 0)", "hb_alloc gave 0"), ("(i32.const 4)", "aligned"), ("(i32.const 65528)", "out of bounds")]
    {
        Wat { alloc, ..HONEST }.run().assert_fails(3, cause);
    }
    Wat { imports: LOG, init: "(call $log (i32.const -8) (i32.const 100)) (i32.const 2)", ..HONEST }
        .run()
        .assert_fails(3, "out of bounds");
    Wat { init: "(i32.const 2000000000)", ..HONEST }.run().assert_fails(3, "variables");
    assert_eq!(named("b,a[1,2]", 8).answer(), "b * a[1,2]");
    let at_zero =
        |bytes| format!(r#"(data (i32.const 0) "{bytes}") (func (export "hb_names") (result i32) (i32.const 0))"#);
    let null = |bytes| Wat { extra: &at_zero(bytes), ..HONEST }.run().answer();
    assert_eq!([null(r"\01junk"), null("u,v")], ["x1 * x2", "u * v"]);
    named("a,b", 4_000_000_000).assert_fails(3, "out of bounds");
    let cases = [
        ("a,a", "twice"),
        ("a,b,c", "3 names for 2"),
        (r"a,\ff", "UTF-8"),
        (r#"a,system(\"sh\")"#, "not a valid name"),
        (r"a,b\1b[2J", "not a valid name"),
    ];
    for (names, cause) in cases.into_iter().chain([("a".repeat(2000).as_str(), "not terminated")]) {
        named(names, 8).assert_fails(3, cause);
    }
    let fraction = valued("(call $power (local.get $x) (i64.sub (local.get $p) (i64.const 3)) (local.get $p))");
    assert_eq!(fraction.run().answer(), "1 / (x1^2)");
    assert!(run_with_input(&["plugin", "check", "-"], fraction.text()).answer().contains("a rational function: yes"));
}

#[test]
fn the_log_is_limited_and_escaped() {
    let flood = "(loop $again (call $log (i32.const 8) (i32.const 60000)) (br $again)) (unreachable)";
    let done = factor(
        Wat { imports: LOG, extra: r#"(data (i32.const 8) "\1b[2J\0a")"#, value: flood, ..HONEST }.text(),
        &["--probe-timeout=0.5"],
    );
    done.assert_fails(3, "too many lines");
    assert!(done.err.lines().count() < 100 && done.err.contains(r"plugin: \u{1b}[2J\n"), "{}", done.err);
}

#[test]
fn boxes_that_are_no_polynomial_are_told_apart() {
    let counter = "(global.set $state (i64.add (global.get $state) (i64.const 1))) (global.get $state)";
    let random = "(global.set $state (call $mul (global.get $state) (i64.const 48271) (i64.const 2147483647))) (global.get $state)";
    let cases = [
        ("(local.get $p)", "out of range"),
        ("(i64.const -1)", "declined"),
        (counter, "keeps state"),
        (random, "is random"),
        ("(i64.shr_u (local.get $x) (i64.const 30))", "no polynomial"),
        (
            "(call $mul (local.get $x) (call $power (i64.const 3) (i64.shr_u (local.get $p) (i64.const 9)) (local.get $p)) (local.get $p))",
            "differs between primes",
        ),
        (
            "(i64.rem_u (i64.add (local.get $x) (call $power (i64.const 3) (i64.shr_u (local.get $p) (i64.const 9)) (local.get $p))) (local.get $p))",
            "differs between primes",
        ),
    ];
    for (value, cause) in cases {
        valued(value).run().assert_fails(3, cause);
        run_with_input(&["plugin", "check", "-"], valued(value).text()).assert_fails(3, cause);
    }
}

#[test]
fn a_box_that_declines_some_points_still_factors() {
    let power = |name| format!("(call $power (local.get {name}) (i64.const 12) (local.get $p))");
    let difference =
        format!("(i64.rem_u (i64.add {} (i64.sub (local.get $p) {})) (local.get $p))", power("$x"), power("$y"));
    let hashed = "(i64.eqz (i64.rem_u (i64.xor (local.get $x) (local.get $y)) (i64.const 11)))";
    for declined in [hashed, "(i64.eq (i64.const 1) (local.get $y))", "(i64.eq (i64.const 1) (local.get $x))"] {
        let value = format!("(select (i64.const -1) {difference} {declined})");
        assert_eq!(valued(&value).run().answer(), factor("x1^12 - x2^12", &[]).answer());
    }
}

#[test]
fn wasi_links_but_grants_nothing() {
    let wasi = |name, parameters| {
        format!(r#"(import "wasi_snapshot_preview1" "{name}" (func ${name} (param {parameters}) (result i32)))"#)
    };
    let imports = [
        ("fd_write", "i32 i32 i32 i32"),
        ("environ_sizes_get", "i32 i32"),
        ("clock_time_get", "i32 i64 i32"),
        ("sock_accept", "i32 i32 i32"),
    ];
    let imports: String = imports.map(|(name, parameters)| wasi(name, parameters)).concat();
    // It has two variables only if every call that could grant something grants nothing.
    let init = "(drop (call $fd_write (i32.const 2) (i32.const 16) (i32.const 1) (i32.const 24)))
        (drop (call $environ_sizes_get (i32.const 32) (i32.const 36)))
        (drop (call $clock_time_get (i32.const 0) (i64.const 0) (i32.const 40)))
        (if (i32.eqz (call $fd_write (i32.const 3) (i32.const 16) (i32.const 1) (i32.const 24))) (then (unreachable)))
        (if (i32.eqz (call $sock_accept (i32.const 3) (i32.const 0) (i32.const 24))) (then (unreachable)))
        (select (i32.const 2) (i32.const -1) (i64.eq (i64.const 1000001000) (i64.or (i64.load (i32.const 32)) (i64.load (i32.const 40)))))";
    let extra = r#"(data (i32.const 8) "hello\0a\00\00\08\00\00\00\06") (data (i32.const 32) "not zero at first")"#;
    let done = Wat { imports: &imports, extra, init, ..HONEST }.run();
    assert_eq!((done.answer().as_str(), done.err.as_str()), ("x1 * x2", "plugin: hello\n"));
    let exit = r#"(import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))"#;
    Wat { imports: exit, init: "(call $exit (i32.const 0)) (i32.const 2)", ..HONEST }
        .run()
        .assert_fails(3, "proc_exit(0)");
}

#[test]
fn check_describes_a_plugin_and_warns_of_the_slow_path() {
    let fast = crate::run(&["plugin", "check", "builtin:cyclic", "--arg=3"]).answer();
    assert!(fast.contains("degrees: x1 3, x2 3, x3 3") && fast.ends_with("multiplication: fast"), "{fast}");
    let plain = valued("(local.get $x)").text().replace(
        r#"(import "henselbox" "mulmod" (func $mul (param i64 i64 i64) (result i64)))"#,
        "(func $mul (param i64 i64 i64) (result i64) (i64.const 0))",
    );
    assert!(run_with_input(&["plugin", "check", "-"], plain).answer().contains("+wide-arithmetic"));
    assert_eq!(crate::run(&["plugin", "list"]).out.lines().count(), 3);
}

/// Rust's `sleep` panics unless it gets one event, with its own mark, no error and the type of a clock.
#[test]
fn a_sleep_ends_at_once_with_its_event() {
    let imports = r#"(import "wasi_snapshot_preview1" "poll_oneoff" (func $poll (param i32 i32 i32 i32) (result i32)))
        (import "wasi_snapshot_preview1" "clock_time_get" (func $now (param i32 i64 i32) (result i32)))"#;
    let init = "(i64.store (i32.const 64) (i64.const 77)) (i64.store (i32.const 88) (i64.const 5000000000))
        (i64.store (i32.const 136) (i64.const -1))
        (if (call $poll (i32.const 64) (i32.const 128) (i32.const 1) (i32.const 160)) (then (unreachable)))
        (if (i32.ne (i32.load (i32.const 160)) (i32.const 1)) (then (unreachable)))
        (if (i64.ne (i64.load (i32.const 128)) (i64.const 77)) (then (unreachable)))
        (if (i32.load (i32.const 136)) (then (unreachable)))
        (drop (call $now (i32.const 1) (i64.const 0) (i32.const 168)))
        (select (i32.const 2) (i32.const -1) (i64.gt_u (i64.load (i32.const 168)) (i64.const 6000000000)))";
    assert_eq!(Wat { imports, init, ..HONEST }.run().answer(), "x1 * x2");
}
