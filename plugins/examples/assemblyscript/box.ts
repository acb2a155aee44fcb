// (a + b + c)^5 - a^5 - b^5 - c^5. Build it with: npm install && npm run build

@external("henselbox", "mulmod")
declare function mulmod(a: u64, b: u64, p: u64): u64;

const NAMES = memory.data<u8>([0x61, 0x2c, 0x62, 0x2c, 0x63, 0]); // "a,b,c"

function fifth(x: u64, p: u64): u64 {
  const square = mulmod(x, x, p);
  return mulmod(mulmod(square, square, p), x, p);
}

export function hb_abi(): i32 {
  return 1;
}

export function hb_alloc(bytes: i32): usize {
  return heap.alloc(bytes);
}

export function hb_init(argument: usize, len: i32): i32 {
  return 3;
}

export function hb_names(): usize {
  return NAMES;
}

export function hb_eval(p: u64, points: usize, count: i32, out: usize): i32 {
  for (let i = 0; i < count; i++) {
    let sum: u64 = 0;
    let fifths: u64 = 0;
    for (let j = 0; j < 3; j++) {
      const x = load<u64>(points + 8 * (3 * i + j));
      sum = (sum + x) % p;
      fifths = (fifths + fifth(x, p)) % p;
    }
    store<u64>(out + 8 * i, (fifth(sum, p) + p - fifths) % p);
  }
  return 0;
}
