// The kernel as wasm: node example.mjs henselbox_c.wasm
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

const kernel = (await WebAssembly.instantiate(await readFile(process.argv[2]))).instance.exports;
const P = 2n ** 61n - 1n;

// The caller owns all memory: here, each buffer is new pages.
const allocate = (words) => kernel.memory.grow(Math.ceil(words / 8192)) * 65536;
const read = (address, length) => Array.from(new BigUint64Array(kernel.memory.buffer, address, length), Number);
function write(values, Kind = BigUint64Array) {
  const address = allocate(values.length);
  new Kind(kernel.memory.buffer, address).set(Kind === BigUint64Array ? values.map(BigInt) : values);
  return address;
}

// ((1 + t)x + 1)(x + 2 + 3t), from (x + 1)(x + 2). A size_t has 32 bits.
const [product, starts, widths] = [write([2, 3, 1, 3, 5, 1, 0, 3, 0]), write([1, 1, 2, 1]), write([2, 2], Uint32Array)];
const [lifted, liftWords] = [allocate(12), kernel.hb_lift_scratch(3, 3, 2)];
assert.equal(kernel.hb_lift(P, product, 3, 3, starts, widths, 2, lifted, allocate(liftWords), liftWords), 0);
assert.deepEqual(read(lifted, 12), [1, 1, 0, 1, 0, 0, 2, 1, 3, 0, 0, 0]);
console.log("lift: ok");

// 5*2^k + 7*3^k, for k = 1, 2.
const [values, solveWords] = [write([31, 83]), kernel.hb_vandermonde_solve_scratch(P, 2)];
assert.equal(kernel.hb_vandermonde_solve(P, write([2, 3]), 2, values, 1, allocate(solveWords), solveWords), 0);
assert.deepEqual(read(values, 2), [5, 7]);
console.log("solve: ok");
