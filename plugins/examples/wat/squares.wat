;; x^2 - y^2. The host reads text modules as they are: henselbox factor squares.wat
(module
  (import "henselbox" "mulmod" (func $mulmod (param i64 i64 i64) (result i64)))
  (memory (export "memory") 1)
  (data (i32.const 8) "x,y\00")
  (func (export "hb_abi") (result i32) (i32.const 1))
  (func (export "hb_names") (result i32) (i32.const 8))
  (func (export "hb_init") (param $argument i32) (param $len i32) (result i32) (i32.const 2))

  ;; Each buffer is fresh pages.
  (func (export "hb_alloc") (param $bytes i32) (result i32)
    (i32.shl (memory.grow (i32.add (i32.shr_u (local.get $bytes) (i32.const 16)) (i32.const 1))) (i32.const 16)))

  (func $square (param $address i32) (param $p i64) (result i64)
    (call $mulmod (i64.load (local.get $address)) (i64.load (local.get $address)) (local.get $p)))

  (func (export "hb_eval") (param $p i64) (param $point i32) (param $count i32) (param $out i32) (result i32)
    (loop $next
      (if (i32.eqz (local.get $count)) (then (return (i32.const 0))))
      (i64.store (local.get $out)
        (i64.rem_u
          (i64.add (call $square (local.get $point) (local.get $p))
                   (i64.sub (local.get $p) (call $square (i32.add (local.get $point) (i32.const 8)) (local.get $p))))
          (local.get $p)))
      (local.set $point (i32.add (local.get $point) (i32.const 16)))
      (local.set $out (i32.add (local.get $out) (i32.const 8)))
      (local.set $count (i32.sub (local.get $count) (i32.const 1)))
      (br $next))
    (unreachable)))
