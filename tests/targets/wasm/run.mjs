#!/usr/bin/env node
// Cargo's runner for `wasm32-unknown-unknown`: `run.mjs PROGRAM [FILE]` calls the program's `main`.
//
// That target has no standard output, clock or files, so a program imports what it needs from
// `host`. A panic ends it with a stack trace, which names the test that failed.

import { readFileSync } from "node:fs";

const [program, file] = process.argv.slice(2);
const bytesAt = (start, length) => new Uint8Array(instance.exports.memory.buffer, start, length);
const host = {
  print_line: (start, length) => console.log(new TextDecoder().decode(bytesAt(start, length))),
  seconds: () => performance.now() / 1000,
  file_size: () => readFileSync(file).length,
  read_file: (start, length) => bytesAt(start, length).set(readFileSync(file)),
};

Error.stackTraceLimit = 40;
const { instance } = await WebAssembly.instantiate(readFileSync(program), { host });
process.exitCode = instance.exports.main(0, 0);
